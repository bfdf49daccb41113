//! Reads actions, such as `f2 := table(-1).f2 - 200`.

use super::cursor::{Cursor, Parsed};
use super::tokens::{Kind, Token};
use crate::diagnostic::{Diagnostic, Span};
use crate::rules::expression::{Expression, Instruction, Operand, Operator};
use crate::rules::rule::{Action, Amount, COURSE_SUFFIXES, Course};
use crate::rules::{RuleSet, ValueId, limits};

/// Actions with commas between them, to the end of the cursor.
pub(super) fn actions(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Vec<Action>> {
    let mut actions = Vec::with_capacity(1 + cursor.rest().iter().filter(|token| token.text == ",").count());
    actions.push(action(cursor, rules)?);
    while cursor.eat(",") {
        if matches!(cursor.kind(0), Some(Kind::Number(_))) {
            return Err(cursor.expected("the name of a value").suggest("write `1.2` or `1200`, with no comma"));
        }
        actions.push(action(cursor, rules)?);
    }
    cursor.finish("an operator, `,` or `/ left _ right`")?;
    Ok(actions)
}

fn action(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<Action> {
    let value = value(cursor, rules)?;
    let operator = match cursor.peek(0) {
        ":=" => None,
        "+=" => Some(Operator::Add),
        "-=" => Some(Operator::Subtract),
        "*=" => Some(Operator::Multiply),
        "/=" => Some(Operator::Divide),
        "=" => return Err(cursor.expected("`:=`").replace_with(":=")),
        _ => return Err(cursor.expected("`:=`, `+=`, `-=`, `*=` or `/=`")),
    };
    cursor.take(1);
    let start = cursor.here();
    if cursor.peek(0).starts_with('[') && operator.is_some() {
        return course(cursor, rules, value, operator);
    }
    let mut reader = Reader { rules, instructions: Vec::new() };
    reader.sum(cursor)?;
    if operator == Some(Operator::Divide) {
        reader.refuse_zero(cursor.since(start))?;
    }
    Ok(Action {
        value,
        operator,
        amount: Amount::Expression(Expression(reader.instructions)),
        span: cursor.since(start),
    })
}

/// The `[40 20 10 0 0]` of `f2 += [40 20 10 0 0]`: a change at each point of the course that `middle` lies in.
fn course(cursor: &mut Cursor, rules: &RuleSet, middle: ValueId, operator: Option<Operator>) -> Parsed<Action> {
    const MIDDLE: usize = COURSE_SUFFIXES.len() / 2;
    let (start, columns) = (cursor.here(), &rules.table.columns);
    let name = columns[middle.0].name.as_str();
    if !columns[middle.0].has_course {
        return Err(Diagnostic::error(start, format!("`{name}` has no course of five points under this model"))
            .suggest("write one number"));
    }
    let (first, mut numbers) = (middle.0 - MIDDLE, course_numbers(cursor)?);
    let (span, is_factor) = (cursor.since(start), matches!(operator, Some(Operator::Multiply | Operator::Divide)));
    // The points beside the middle are offsets if they start at 0, and factors if they start at 1.
    if is_factor != (columns[first].default.number == 1.0) {
        let (kind, operators) = if is_factor { ("offsets", "`+=` or `-=`") } else { ("factors", "`*=` or `/=`") };
        return Err(Diagnostic::error(span, format!("the course of `{name}` is made of {kind}"))
            .suggest(format!("use {operators}")));
    }
    if is_factor && numbers.iter().any(|&factor| factor <= 0.0) {
        return Err(Diagnostic::error(span, "the factors of a course must be above zero"));
    }
    let in_middle = numbers[MIDDLE];
    numbers = numbers.map(|number| {
        if is_factor {
            (number / in_middle).clamp(limits::MAGNITUDE.recip(), limits::MAGNITUDE)
        } else {
            number - in_middle
        }
    });
    numbers[MIDDLE] = in_middle;
    Ok(Action { value: ValueId(first), operator, amount: Amount::Course(numbers), span })
}

fn course_numbers(cursor: &mut Cursor) -> Parsed<Course> {
    if let Some(Kind::Course(numbers)) = cursor.take(1).kind(0) {
        return Ok(numbers);
    }
    let mut numbers = Course::default();
    for number in &mut numbers {
        *number = cursor.number("five numbers")?;
    }
    cursor.expect("]")?;
    Ok(numbers)
}

/// The name of a declared value.
pub(super) fn value(cursor: &mut Cursor, rules: &RuleSet) -> Parsed<ValueId> {
    let name = cursor.name("the name of a value")?;
    rules.table.value_id(name.text).ok_or_else(|| {
        if rules.variable_index(name.text).is_some() {
            return Diagnostic::error(name.span, format!("`{}` is a variable, not a value of a segment", name.text))
                .suggest(format!("set it with `var {} = ...`", name.text));
        }
        cursor.unknown(name, "value", rules.value_names())
    })
}

struct Reader<'a> {
    rules: &'a RuleSet,
    instructions: Vec<Instruction>,
}

impl Reader<'_> {
    fn sum(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        self.product(cursor)?;
        while let Some(operator) = operator(cursor, [("+", Operator::Add), ("-", Operator::Subtract)]) {
            self.product(cursor)?;
            self.instructions.push(Instruction::Combine(operator));
        }
        Ok(())
    }

    fn product(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        self.factor(cursor)?;
        while let Some(operator) = operator(cursor, [("*", Operator::Multiply), ("/", Operator::Divide)]) {
            let start = cursor.here();
            if operator == Operator::Divide && self.starts_a_context(cursor) {
                return Err(super::rule::missing_focus_mark(start));
            }
            self.factor(cursor)?;
            if operator == Operator::Divide {
                self.refuse_zero(cursor.since(start))?;
            }
            self.instructions.push(Instruction::Combine(operator));
        }
        Ok(())
    }

    fn starts_a_context(&self, cursor: &Cursor) -> bool {
        let next = cursor.peek(0);
        let is_symbol = self.rules.table.symbol(next).is_some() && self.named(next).is_none();
        is_symbol || ["[", "{", "|", "||", ".", "!"].contains(&next)
    }

    /// Refuses a divisor, just read, that is a plain 0.
    fn refuse_zero(&self, divisor: Span) -> Parsed<()> {
        if self.instructions.last() == Some(&Instruction::Push(Operand::Number(0.0))) {
            return Err(Diagnostic::error(divisor, "this divides by zero"));
        }
        Ok(())
    }

    fn factor(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let what = "a number, a value or a variable";
        let instruction = if cursor.eat("(") {
            cursor.nested(|cursor| self.sum(cursor))?;
            return cursor.expect(")");
        } else if cursor.eat("-") {
            cursor.nested(|cursor| self.factor(cursor))?;
            // A number at the end is the whole factor. Only a plain 0 is refused as a divisor, so -0 stays as it is.
            if let Some(Instruction::Push(Operand::Number(number))) = self.instructions.last_mut()
                && *number != 0.0
            {
                *number = -*number;
                return Ok(());
            }
            Instruction::Negate
        } else if cursor.kind(0) == Some(Kind::Name) {
            let name = cursor.name(what)?;
            if cursor.eat("(") {
                return self.call(cursor, name);
            }
            let known = self.rules.value_names().chain(self.rules.variables.iter().map(|known| known.name.as_str()));
            Instruction::Push(self.named(name.text).ok_or_else(|| cursor.unknown(name, "value or variable", known))?)
        } else {
            Instruction::Push(Operand::Number(cursor.number(what)?))
        };
        self.instructions.push(instruction);
        Ok(())
    }

    fn named(&self, name: &str) -> Option<Operand> {
        let own = self.rules.table.value_id(name).map(Operand::Own);
        own.or_else(|| self.rules.variable_index(name).map(Operand::Variable))
    }

    /// After `name(`.
    fn call(&mut self, cursor: &mut Cursor, name: Token) -> Parsed<()> {
        let operand = match name.text {
            "min" => return self.extreme(cursor, Operator::Min),
            "max" => return self.extreme(cursor, Operator::Max),
            "table" => {
                let (offset, value) = self.neighbour(cursor)?;
                Operand::Table(offset, value)
            }
            "current" => match self.neighbour(cursor)? {
                (0, value) => Operand::Own(value),
                (offset, value) => Operand::Current(offset, value),
            },
            _ => return Err(cursor.unknown(name, "function", ["min", "max", "table", "current"].into_iter())),
        };
        self.instructions.push(Instruction::Push(operand));
        Ok(())
    }

    fn extreme(&mut self, cursor: &mut Cursor, operator: Operator) -> Parsed<()> {
        cursor.nested(|cursor| self.sum(cursor))?;
        cursor.expect(",")?;
        loop {
            cursor.nested(|cursor| self.sum(cursor))?;
            self.instructions.push(Instruction::Combine(operator));
            if !cursor.eat(",") {
                return cursor.expect(")");
            }
        }
    }

    /// The `-1).f2` of `table(-1).f2`.
    fn neighbour(&self, cursor: &mut Cursor) -> Parsed<(isize, ValueId)> {
        let start = cursor.here();
        let offset = cursor.number("a number of segments, such as -1 or 1")?;
        if offset.fract() != 0.0 || offset.abs() > limits::NEIGHBOUR_DISTANCE as f32 {
            let message = format!("a neighbour is a whole number from -{0} to {0}", limits::NEIGHBOUR_DISTANCE);
            return Err(Diagnostic::error(cursor.since(start), message));
        }
        cursor.expect(")")?;
        cursor.expect(".")?;
        Ok((offset as isize, value(cursor, self.rules)?))
    }
}

fn operator(cursor: &mut Cursor, choices: [(&str, Operator); 2]) -> Option<Operator> {
    choices.into_iter().find(|(mark, _)| cursor.eat(mark)).map(|(_, operator)| operator)
}
