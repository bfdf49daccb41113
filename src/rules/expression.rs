//! Arithmetic, kept in postfix order for a stack machine (ten Bosch 1991, appendix D).

use super::ValueId;

/// Something that an expression reads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    Number(f32),
    Variable(usize),
    /// A value of the focus, as the actions so far have left it.
    Own(ValueId),
    /// The table value of the segment so many places on.
    Table(isize, ValueId),
    /// A neighbour's value, as it was before this rule.
    Current(isize, ValueId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
}

impl Operator {
    pub fn apply(self, left: f32, right: f32) -> f32 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Min => left.min(right),
            Self::Max => left.max(right),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Instruction {
    Push(Operand),
    Negate,
    Combine(Operator),
}

/// Instructions that leave one number on the stack.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Expression(pub Vec<Instruction>);

impl Expression {
    pub fn evaluate(&self, stack: &mut Vec<f32>, read: impl Fn(Operand) -> f32) -> f32 {
        if let [Instruction::Push(only)] = self.0[..] {
            return read(only);
        }
        stack.clear();
        // The top of the stack stays out of the vector.
        let mut top = 0.0;
        for instruction in &self.0 {
            top = match *instruction {
                Instruction::Push(operand) => {
                    stack.push(top);
                    read(operand)
                }
                Instruction::Negate => -top,
                Instruction::Combine(operator) => operator.apply(stack.pop().unwrap_or_default(), top),
            };
        }
        top
    }

    /// Whether it divides by something that might be 0.
    pub fn may_fail(&self) -> bool {
        self.0.windows(2).any(|pair| {
            pair[1] == Instruction::Combine(Operator::Divide)
                && !matches!(pair[0], Instruction::Push(Operand::Number(_)))
        })
    }

    pub fn operands(&self) -> impl Iterator<Item = Operand> {
        self.0.iter().filter_map(|instruction| match instruction {
            Instruction::Push(operand) => Some(*operand),
            Instruction::Negate | Instruction::Combine(_) => None,
        })
    }
}
