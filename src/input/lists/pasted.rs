//! Arrays pasted from a program or a web page, such as `x <- c(1, 2)` or `np.array([[1, 2], [3, 4]])`.
//!
//! They are rewritten as JSON, line for line, and read as that. Only calls that merely hold their
//! arguments are looked through: `range(1, 9)` is not the values 1 and 9.

use crate::error::excerpt;
use crate::input::error::{Fault, Result, line_after};
use crate::input::numbers::spelling::{is_number, is_word};
use crate::message::{Message, Remedy, message};

/// The calls that merely hold their arguments, by the last part of their name in lower case: `array` for `np.array`.
const HOLDERS: [&str; 22] = [
    "array",
    "asarray",
    "c",
    "list",
    "tuple",
    "set",
    "vec!",
    "aslist",
    "of",
    "tensor",
    "series",
    "vector",
    "from",
    "tolist",
    "deque",
    "listof",
    "arrayof",
    "intarrayof",
    "longarrayof",
    "doublearrayof",
    "decimal",
    "bigdecimal",
];
/// Calls of these types, as in `np.float64(1.5)`, leave a value as it is too.
const TYPES: [&str; 4] = ["int", "uint", "float", "double"];
/// The deepest nesting of brackets that is parsed.
const MAX_NESTING: usize = 16;

/// Blanks Markdown's fences, and the `[1]` with which R starts the lines that it prints.
pub(crate) fn strip_margins(text: String) -> String {
    fn without_index(line: &str) -> Option<&str> {
        let (index, rest) = line.trim_start().strip_prefix('[')?.split_once("] ")?;
        (index.parse::<u64>().is_ok() && !rest.trim().is_empty() && !rest.contains('['))
            .then_some(rest)
    }
    let is_fence = |line: &str| {
        ["```", "~~~"]
            .iter()
            .any(|fence| line.trim_start().starts_with(fence))
    };
    let start = text.trim_start();
    if !start.starts_with(['`', '~']) && !start.starts_with("[1] ") {
        return text;
    }
    let lines = || {
        text.lines()
            .map(|line| if is_fence(line) { "" } else { line })
    };
    let is_from_r = lines().all(|line| line.trim().is_empty() || without_index(line).is_some());
    let content = |line| {
        without_index(line)
            .filter(|_| is_from_r)
            .unwrap_or(line)
            .trim_matches('`')
    };
    lines().flat_map(|line| [content(line), "\n"]).collect()
}

enum Node<'a> {
    /// A value's text, and the byte offset at which it starts.
    Value(&'a str, usize),
    List(Vec<Node<'a>>),
}

struct Parser<'a> {
    text: &'a str,
    place: usize,
    /// A place that makes the array unreadable, and why.
    fault: Option<(usize, &'static str)>,
}

/// The text as JSON, or `None` if it is no pasted array.
pub(crate) fn as_json(text: &str, notes: &mut Vec<Message>) -> Result<Option<String>> {
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    // An amount in brackets is negative, and a row of a table may hold anything.
    let is_candidate =
        first_line.contains(['[', '{', '(', '=', '<']) && !is_number(first_line.trim());
    let mut parser = Parser {
        text,
        place: text.len() - text.trim_start().len(),
        fault: None,
    };
    let Some(node) = is_candidate.then(|| parser.whole()).flatten() else {
        return Ok(None);
    };
    let line = |place: usize| line_after(&text.as_bytes()[..place]);
    if let Some((place, cause)) = parser.fault {
        return Err(Fault::at(line(place), cause));
    }
    if !parser.rest().is_empty() {
        let (line, rest) = (line(parser.place), excerpt(parser.rest().trim()));
        notes.push(
            message![
                "line {line}: `{rest}` after the array is ignored; ",
                Remedy::Target,
                " sets a target"
            ]
            .warning(),
        );
    }
    let mut json = String::new();
    write(&node, text, &mut 0, &mut json);
    Ok(Some(json))
}

fn write(node: &Node, text: &str, written: &mut usize, json: &mut String) {
    match node {
        Node::Value(value, place) => {
            json.extend(text[*written..*place].matches('\n'));
            *written = *place;
            // Type suffixes, as in `5L`, `2.5f` and `7n`.
            let bare = value.trim_end_matches(['l', 'L', 'u', 'U', 'f', 'F', 'd', 'D', 'n']);
            json.push_str(
                &serde_json::Value::from(if is_number(bare) { bare } else { value }).to_string(),
            );
        }
        Node::List(nodes) => {
            json.push('[');
            for (place, node) in nodes.iter().enumerate() {
                json.push_str(if place > 0 { "," } else { "" });
                write(node, text, written, json);
            }
            json.push(']');
        }
    }
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.place..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.place += taken.len();
        taken
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_there = self.rest().starts_with(token);
        self.place += token.len() * usize::from(is_there);
        is_there
    }

    fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
        while ["//", "#", "% ", "...\n"]
            .iter()
            .any(|comment| self.rest().starts_with(comment))
        {
            self.take_while(|c| c != '\n');
            self.take_while(char::is_whitespace);
        }
    }

    /// An optional assignment or prompt, one array, and then at most other assignments.
    fn whole(&mut self) -> Option<Node<'a>> {
        let line = self.rest().lines().next()?;
        let marks = ["=", "<-", ">>>", "]:"]
            .iter()
            .filter_map(|mark| Some(line.find(mark)? + mark.len()));
        let is_name = |end: &usize| {
            !line[..*end].contains(['(', '{', '"'])
                && (line[..*end].contains('<') || !line[..*end].contains(','))
        };
        let assigned = marks.filter(is_name).max();
        self.place += assigned.unwrap_or(0);
        self.skip_blanks();
        let is_parenthesized = self.rest().starts_with('(');
        let node = self.node(0)?;
        self.take_while(|c| c.is_whitespace() || ";',".contains(c));
        self.skip_blanks();
        let is_array = matches!(&node, Node::List(nodes) if !is_parenthesized || nodes.len() > 1 || assigned.is_some());
        let is_assignment = |line: &str| {
            line.trim().is_empty()
                || line
                    .split_once('=')
                    .is_some_and(|(name, value)| is_word(name) && !value.contains(['[', '{', '(']))
        };
        (is_array && self.rest().lines().all(is_assignment)).then_some(node)
    }

    fn node(&mut self, depth: usize) -> Option<Node<'a>> {
        if depth > MAX_NESTING {
            return None;
        }
        let start = self.place;
        if let Some(quote) = ['\'', '"']
            .into_iter()
            .find(|quote| self.rest().starts_with(*quote))
        {
            self.place += 1;
            let value = self.take_while(|c| c != quote && c != '\n');
            return self
                .eat(&quote.to_string())
                .then_some(Node::Value(value, start));
        }
        if self.eat("new ") {
            self.take_while(|c| c.is_alphanumeric() || "<>[]. ".contains(c));
            return self.rest().starts_with('{').then(|| self.node(depth + 1))?;
        }
        let name = self.take_while(|c| !c.is_whitespace() && !"()[]{},;='\"".contains(c));
        let Some(close) = [("(", ")"), ("[", "]"), ("{", "}")]
            .into_iter()
            .find_map(|(open, close)| self.eat(open).then_some(close))
        else {
            if ["...", "…"].contains(&name) {
                self.fault = Some((
                    start,
                    "the array was shortened when it was printed, so values are missing",
                ));
            }
            return (!name.is_empty() && !name.contains(':')).then_some(Node::Value(name, start));
        };
        let last = name.rsplit(['.', ':']).next()?.to_lowercase();
        let is_type = TYPES.contains(&last.trim_end_matches(|c: char| c.is_ascii_digit()));
        let mut nodes = self.sequence(close, name.is_empty(), depth)?;
        for node in nodes.iter().filter(|_| close == "}") {
            if let Node::Value(value, place) = node
                && let [b'0', b'0'..=b'9', ..] = value.trim_start_matches('-').as_bytes()
            {
                self.fault = Some((
                    *place,
                    "a leading zero makes a number octal in C and Java; write it in decimal",
                ));
            }
        }
        match (&last[..], &nodes[..]) {
            ("", _) => Some(Node::List(nodes)),
            (_, [Node::List(_)]) if is_type || HOLDERS.contains(&&last[..]) => nodes.pop(),
            (_, [Node::Value(..)]) if close == ")" && (is_type || last.ends_with("decimal")) => {
                nodes.pop()
            }
            _ => HOLDERS.contains(&&last[..]).then_some(Node::List(nodes)),
        }
    }

    /// The nodes up to `close`. With `has_rows`, semicolons end rows, as in MATLAB.
    fn sequence(&mut self, close: &str, has_rows: bool, depth: usize) -> Option<Vec<Node<'a>>> {
        let (mut rows, mut nodes, mut awaits_node) = (Vec::new(), Vec::new(), true);
        loop {
            self.skip_blanks();
            if self.eat(close) {
                break;
            } else if self.eat(",") {
                if std::mem::replace(&mut awaits_node, true) {
                    return None;
                }
            } else if has_rows && self.eat(";") {
                rows.push(Node::List(std::mem::take(&mut nodes)));
            } else {
                let node = self.node(depth + 1)?;
                awaits_node = false;
                // A keyword argument, such as `dtype=int32`, is no value.
                if !has_rows && self.eat("=") {
                    self.node(depth + 1)?;
                } else {
                    nodes.push(node);
                }
            }
        }
        if rows.is_empty() {
            return Some(nodes);
        }
        rows.extend((!nodes.is_empty()).then_some(Node::List(nodes)));
        Some(rows)
    }
}
