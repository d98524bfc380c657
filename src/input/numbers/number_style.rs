//! Reads a column of cells in one number style, which all of its cells decide together.

use super::builder::{Builder, MAX_VALUES, too_many};
use super::spelling::{self, Bare, Value};
use crate::error::excerpt;
use crate::input::error::{Fault, Result};
use crate::input::options::{DecimalMark, Reader};
use crate::input::values::{Input, Origins, Sides};
use crate::message::{Message, Remedy, message};
use crate::number::literal;

pub(crate) const NOT_CALCULATED: &str = "the formulas were saved without being calculated; open the workbook in a spreadsheet program, recalculate it and save it";

#[derive(Clone, Copy)]
pub(crate) struct TextCell<'a> {
    /// Trimmed; empty for an empty cell.
    pub text: &'a str,
    pub line: u32,
    pub sides: Option<&'a Sides<'a>>,
    /// Whether the file's format (JSON or a workbook) stores this cell as a number. Its text is then written as in a
    /// program, whatever the column's number style.
    pub is_literal: bool,
}

impl<'a> TextCell<'a> {
    pub fn new(text: &'a str, line: u32) -> Self {
        TextCell {
            text,
            line,
            sides: None,
            is_literal: false,
        }
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.line, format!("`{}` {cause}", excerpt(self.text)))
    }
}

pub(crate) type CellVisitor<'a> = &'a mut dyn FnMut(TextCell) -> Result;
/// Goes through a column, as often as it is asked to.
pub(crate) type CellSource<'a> = &'a dyn Fn(CellVisitor) -> Result;

/// Reads the `cells` as numbers. `has_semicolons` says that the file uses semicolons, and so may come from a country
/// where `1.234` is over a thousand.
pub(crate) fn read(cells: CellSource, reader: &Reader, has_semicolons: bool) -> Result<Input> {
    // Plain numbers, by far the most common, need no look at the whole column first.
    if reader.decimal_mark == Some(DecimalMark::Point)
        || (reader.decimal_mark.is_none() && !has_semicolons)
    {
        let not_plain = || Fault::new("not plain");
        match gather(
            cells,
            reader,
            #[inline(always)]
            |cell| spelling::plain(cell.text).ok_or_else(not_plain),
        ) {
            Err(fault) if fault == not_plain() => {}
            settled => return settled,
        }
    }
    let mut evidence = Evidence::default();
    cells(&mut |cell| evidence.add(cell, reader))?;
    let mark = reader
        .decimal_mark
        .map_or_else(|| evidence.mark(has_semicolons), Ok)?;
    let mut input = gather(cells, reader, |cell| {
        let value = if cell.is_literal && !reader.is_as_shown {
            spelling::literal(cell.text)
        } else {
            let mark = if cell.is_literal {
                DecimalMark::Point
            } else {
                mark
            };
            let bare = Bare::of(cell.text);
            let is_refund = evidence.marks_only_refunds() && bare.is_debit.is_some();
            if is_refund { bare.negated() } else { bare }.value(mark)
        };
        value.map_err(|fault| match (fault, mark) {
            (literal::Fault::Syntax, DecimalMark::Point) => {
                cell.fault("is not a number with a decimal point")
            }
            (literal::Fault::Syntax, DecimalMark::Comma) => {
                cell.fault("is not a number with a decimal comma")
            }
            _ => cell.fault(fault),
        })
    })?;
    if let (None, Some((line, text))) = (reader.decimal_mark, &evidence.needs_comma) {
        input.messages.push(message![
            "numbers are read in the style 1.234,5, because of `{text}` on line {line}"
        ]);
    }
    input.messages.extend(evidence.note_on_sides());
    if reader.decimal_mark.is_some()
        || evidence.needs_comma.is_some()
        || evidence.needs_point.is_some()
    {
        input.decimal_mark = Some(mark);
    }
    if evidence.currencies.len() > 1 {
        let currencies = evidence.currencies.join(", ");
        input
            .messages
            .push(message!["the values are in different currencies ({currencies})"].warning());
    }
    Ok(Input {
        currencies: evidence.currencies,
        ..input
    })
}

fn gather(
    cells: CellSource,
    reader: &Reader,
    value_of: impl Fn(&TextCell) -> Result<Value>,
) -> Result<Input> {
    let (mut builder, mut origins, mut empty_cells) =
        (Builder::default(), Origins::default(), 0_u64);
    let mut count: Option<(Value, u32)> = None;
    cells(&mut |cell| {
        if cell.text.is_empty() {
            empty_cells += 1;
        } else if reader.has_count == Some(true) && count.is_none() {
            count = Some((value_of(&cell)?, cell.line));
        } else {
            builder
                .push(value_of(&cell)?)
                .map_err(|fault| fault.on(cell.line))?;
            origins.push(cell.line, cell.sides);
        }
        Ok(())
    })?;
    let values = builder.len();
    if let Some((_, line)) = count.filter(|(count, _)| {
        *count
            != Value::Short {
                mantissa: values as i64,
                places: 0,
            }
    }) {
        return Err(Fault::at(
            line,
            message![
                Remedy::SkipCount,
                ": this is not the number of values after it, {values}"
            ],
        ));
    }
    let mut notes = Vec::new();
    notes.extend((empty_cells > 0).then(|| {
        format!(
            "skipped {empty_cells} empty cell{}",
            if empty_cells == 1 { "" } else { "s" }
        )
        .into()
    }));
    notes.extend((values == 0).then(|| message!["there are no values"].warning()));
    Ok(Input {
        decimal_mark: reader
            .decimal_mark
            .or((builder.decimals() > 0).then_some(DecimalMark::Point)),
        decimals: builder.decimals(),
        messages: notes,
        ..Input::of(builder.finish()?, origins)
    })
}

/// What a column's cells show about their number style. For each kind of cell, it keeps the line and text of the first
/// one.
#[derive(Default)]
struct Evidence {
    needs_point: Option<(u32, String)>,
    needs_comma: Option<(u32, String)>,
    /// The first cell like `1,234`, and the first like `1.234`. Each is a number in both styles, but not the same one.
    open_comma: Option<(u32, String)>,
    open_point: Option<(u32, String)>,
    currencies: Vec<String>,
    /// The first cell with a mark for debit, the first with one for credit, and the first with neither mark.
    sides: [Option<(u32, String)>; 3],
    has_minus: bool,
    values: usize,
}

impl Evidence {
    /// Takes in one cell. A cell that is stored as a number says nothing of the style, but if it is read as displayed,
    /// it may have a mark for debit or credit.
    fn add(&mut self, cell: TextCell, reader: &Reader) -> Result {
        if (cell.is_literal && !reader.is_as_shown) || cell.text.is_empty() {
            return Ok(());
        } else if cell.text == spelling::UNCALCULATED {
            return Err(Fault::at(cell.line, NOT_CALCULATED));
        }
        self.values += 1;
        if self.values > MAX_VALUES {
            return Err(too_many().on(cell.line));
        }
        let bare = Bare::of(cell.text);
        if cell.text.contains(|c: char| ('1'..='9').contains(&c)) {
            let side = bare.is_debit.map_or(2, |is_debit| usize::from(!is_debit));
            self.sides[side].get_or_insert_with(|| (cell.line, excerpt(cell.text)));
            self.has_minus |= side == 2 && bare.is_negative;
        }
        if cell.is_literal {
            return Ok(());
        }
        if let Some(currency) = bare
            .currency
            .filter(|currency| !self.currencies.iter().any(|known| known == currency))
        {
            self.currencies.push(currency.to_owned());
        }
        // A cell without a point or a comma reads alike in both styles.
        if cell.text.is_ascii() && !cell.text.contains([',', '.']) {
            return bare
                .value(DecimalMark::Point)
                .map(drop)
                .map_err(|fault| cell.fault(fault));
        }
        let kind = match [DecimalMark::Point, DecimalMark::Comma].map(|mark| bare.value(mark)) {
            [Err(literal::Fault::Syntax), Err(fault)] | [Err(fault), Err(_)] => {
                return Err(cell.fault(fault));
            }
            [Ok(_), Err(_)] => &mut self.needs_point,
            [Err(_), Ok(_)] => &mut self.needs_comma,
            [Ok(one), Ok(other)] if one == other => return Ok(()),
            _ if cell.text.contains(',') => &mut self.open_comma,
            _ => &mut self.open_point,
        };
        kind.get_or_insert_with(|| (cell.line, excerpt(cell.text)));
        Ok(())
    }

    /// Whether only credits are marked, as on a card statement. They then differ from the unmarked
    /// amounts by being negative.
    fn marks_only_refunds(&self) -> bool {
        matches!(self.sides, [None, Some(_), Some(_)]) && !self.has_minus
    }

    fn note_on_sides(&self) -> Option<Message> {
        Some(match &self.sides {
            [None, Some((line, text)), _] if self.marks_only_refunds() => message![
                "line {line}: `{text}` is read as negative, ",
                "since only credits are marked and the other amounts are read as positive"
            ]
            .warning(),
            [Some(_), Some(_), Some((line, text))] => message![
                "line {line}: `{text}` has no mark for debit or credit, ",
                "and keeps its own sign; DR is read as negative"
            ]
            .warning(),
            [Some((line, text)), ..] => message![
                "DR and other debit marks are read as negative, as in `{text}` on line {line}"
            ],
            _ => return None,
        })
    }

    fn mark(&self, has_semicolons: bool) -> Result<DecimalMark> {
        let doubts_points = has_semicolons || !self.currencies.is_empty();
        let open = self
            .open_comma
            .as_ref()
            .or(self.open_point.as_ref().filter(|_| doubts_points));
        match (&self.needs_point, &self.needs_comma, open) {
            (Some((point_line, point)), Some((comma_line, comma)), _) => Err(Fault::at(
                *point_line.max(comma_line),
                format!(
                    "the number styles are mixed: `{point}` on line {point_line}, but `{comma}` on line {comma_line}"
                ),
            )),
            (None, Some(_), _) => Ok(DecimalMark::Comma),
            (None, None, Some((line, text))) => Err(Fault::at(
                *line,
                message![
                    "`{text}` is ambiguous: its mark may separate thousands or decimals, and no other value settles it; use ",
                    Remedy::DecimalPoint,
                    " (1,234.5) or ",
                    Remedy::DecimalComma,
                    " (1.234,5)"
                ],
            )),
            _ => Ok(DecimalMark::Point),
        }
    }
}
