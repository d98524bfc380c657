//! The words that statements use for totals, balances and signs, in the common languages.

/// A word that ends in one of these names a total: `subtotal`, `Zwischensumme`, `eindtotaal`.
const TOTAL_ENDINGS: [&str; 14] = [
    "total", "totals", "totale", "totales", "totaux", "totais", "totaal", "totalt", "summe",
    "gesamt", "合计", "合計", "总计", "小計",
];
const TOTAL_WORDS: [&str; 17] = [
    "sum",
    "suma",
    "summa",
    "somme",
    "somma",
    "soma",
    "gesamtbetrag",
    "razem",
    "celkem",
    "yhteensä",
    "toplam",
    "összesen",
    "итого",
    "всего",
    "小计",
    "總計",
    "합계",
];
const BALANCE_ENDINGS: [&str; 8] = [
    "balance",
    "saldo",
    "solde",
    "kontostand",
    "übertrag",
    "остаток",
    "余额",
    "残高",
];
const BALANCE_WORDS: [&str; 4] = ["bal", "forward", "fwd", "bestand"];
/// Words that may stand beside a word for a total or a balance, as in "Grand total". With any other word the cell may
/// be a name, such as "Total Wine".
const QUALIFIERS: &str = "a al all alter amount ancien anterior as at b beginning brought c carried closing \
    credit credits current d daily de debit debits del des du due ending eur final finale for from gbp general \
    général geral grand gross ht initial inicial iniziale invoice items month monthly net neuer nouveau of on \
    opening overall page paid per period précédent previous quarter running sous starting statement sub the \
    this to transactions ttc usd vom week weekly year ytd f january february march april may june july august \
    september october november december jan feb mar apr jun jul aug sep oct nov dec";

const DEBITS: &str = "debit dr dr. db d dbit débit debet debito débito debe dare soll s af out outgoing \
    withdrawal expense ausgabe belastung uttag дебет расход 借 借方 支出 - − minus";
const CREDITS: &str = "credit cr cr. c crdt crédit kredit credito crédito haber avere haben h bij in incoming \
    deposit income einnahme gutschrift insättning кредит приход 贷 貸方 收入 + plus";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Summary {
    Total,
    Balance,
}

/// A longer cell is a description.
const LONGEST_NAME: usize = 60;

/// Whether a cell names a total or a balance, and whether all its other words are `QUALIFIERS`.
pub(crate) fn summary(cell: &str) -> Option<(Summary, bool)> {
    if cell.len() > LONGEST_NAME || !cell.contains(char::is_alphabetic) {
        return None;
    }
    let lower = cell.to_lowercase();
    let words = || {
        lower
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
    };
    let kind = |word: &str| {
        let is_in = |endings: &[&str], words: &[&str]| {
            endings.iter().any(|ending| word.ends_with(ending)) || words.contains(&word)
        };
        (is_in(&BALANCE_ENDINGS, &BALANCE_WORDS).then_some(Summary::Balance))
            .or_else(|| is_in(&TOTAL_ENDINGS, &TOTAL_WORDS).then_some(Summary::Total))
    };
    let named = words().find_map(kind)?;
    Some((
        named,
        words().all(|word| kind(word).is_some() || has(QUALIFIERS, word)),
    ))
}

fn has(words: &str, word: &str) -> bool {
    words.split_ascii_whitespace().any(|known| known == word)
}

/// Whether a cell says debit or credit; `None` if it says neither.
pub(crate) fn is_debit(cell: &str) -> Option<bool> {
    /// No word in `DEBITS` or `CREDITS` has more bytes than this.
    const LONGEST: usize = 16;
    let word = Some(cell)
        .filter(|cell| cell.len() <= LONGEST)?
        .to_lowercase();
    (has(DEBITS, &word).then_some(true)).or_else(|| has(CREDITS, &word).then_some(false))
}
