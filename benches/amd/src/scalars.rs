//! What can be known of a wave's scalar registers without its data. Loop counters live there.

use crate::isa::Instruction;

/// The general registers. The masks `exec` and `vcc` always count as unknown.
const REGISTERS: usize = 106;

/// Scalar instructions that leave the condition code as it is.
const KEEP_CONDITION: [&str; 15] = [
    "s_mov",
    "s_cmov",
    "s_cselect",
    "s_mul",
    "s_bfm",
    "s_brev",
    "s_pack",
    "s_ff1",
    "s_flbit",
    "s_load",
    "s_buffer",
    "s_wait",
    "s_clause",
    "s_nop",
    "s_delay",
];

/// `None` stands for a value that depends on the data.
#[derive(Clone)]
pub struct Scalars {
    registers: [Option<u32>; REGISTERS],
    /// The scalar condition code, `scc`.
    pub condition: Option<bool>,
}

impl Scalars {
    pub const UNKNOWN: Self = Self { registers: [None; REGISTERS], condition: None };

    /// Keeps what holds on both of two paths that meet.
    pub fn merge(&mut self, other: &Self) {
        for (own, other) in self.registers.iter_mut().zip(&other.registers) {
            *own = own.filter(|_| own == other);
        }
        self.condition = self.condition.filter(|_| self.condition == other.condition);
    }

    pub fn execute(&mut self, instruction: &Instruction) {
        let Instruction { name, operands } = instruction;
        if name.starts_with("s_cmp") {
            self.condition = self.compare(name, operands);
            return;
        }
        // It sets `exec`, and names only what it compares.
        if name.starts_with("v_cmpx") && name.ends_with("_e32") {
            return;
        }
        let result = self.result(name, operands);
        if name.starts_with("s_") && !instruction.starts_with_any(&KEEP_CONDITION) {
            // Logic and shifts say whether their result is not 0. Carries are not followed.
            let is_logic = name.ends_with("_b32") || name.ends_with("_b64");
            self.condition = result.filter(|_| is_logic).map(|result| result != 0);
        }
        self.write(operands[0], result);
        // A vector sum writes its carries to the pair of registers that follows its result.
        let carries = instruction.starts_with_any(&["v_add", "v_sub", "v_mad"]);
        if carries && operands[1].starts_with("s[") {
            self.write(operands[1], None);
        }
    }

    fn compare(&self, name: &str, operands: &[&str]) -> Option<bool> {
        let (left, right) = (self.read(operands[0])?, self.read(operands[1])?);
        let (name, kind) = name.rsplit_once('_')?;
        let order = match kind {
            "i32" if name.starts_with("s_cmpk") => (left as i32).cmp(&(right as i16).into()),
            "i32" => (left as i32).cmp(&(right as i32)),
            "u32" => (left as u32).cmp(&(right as u32)),
            _ => left.cmp(&right),
        };
        match name.rsplit_once('_')?.1 {
            "eq" => Some(order.is_eq()),
            "lg" => Some(order.is_ne()),
            "lt" => Some(order.is_lt()),
            "le" => Some(order.is_le()),
            "gt" => Some(order.is_gt()),
            "ge" => Some(order.is_ge()),
            _ => None,
        }
    }

    fn result(&self, name: &str, operands: &[&str]) -> Option<u64> {
        let name = name.strip_prefix("s_")?;
        let wide = |n: usize| self.read(operands.get(n)?);
        let word = |n: usize| wide(n).map(|value| value as u32);
        let signed = |n: usize| wide(n).map(|value| value as i32);
        let short = |n: usize| wide(n).map(|value| value as i16 as u32);
        let chosen = || wide(if self.condition? { 1 } else { 2 });
        let result = match name {
            "mov_b64" => return wide(1),
            "cselect_b64" => return chosen(),
            "and_b64" => return Some(wide(1)? & wide(2)?),
            "or_b64" => return Some(wide(1)? | wide(2)?),
            "mov_b32" => word(1)?,
            "movk_i32" => short(1)?,
            "cselect_b32" => chosen()? as u32,
            "addk_i32" => word(0)?.wrapping_add(short(1)?),
            "add_u32" | "add_i32" => word(1)?.wrapping_add(word(2)?),
            "sub_u32" | "sub_i32" => word(1)?.wrapping_sub(word(2)?),
            "mul_i32" => word(1)?.wrapping_mul(word(2)?),
            "and_b32" => word(1)? & word(2)?,
            "or_b32" => word(1)? | word(2)?,
            "xor_b32" => word(1)? ^ word(2)?,
            "lshl_b32" => word(1)?.wrapping_shl(word(2)?),
            "lshr_b32" => word(1)?.wrapping_shr(word(2)?),
            "ashr_i32" => signed(1)?.wrapping_shr(word(2)?) as u32,
            "min_u32" => word(1)?.min(word(2)?),
            "max_u32" => word(1)?.max(word(2)?),
            "min_i32" => signed(1)?.min(signed(2)?) as u32,
            "max_i32" => signed(1)?.max(signed(2)?) as u32,
            _ => return None,
        };
        Some(result.into())
    }

    fn read(&self, operand: &str) -> Option<u64> {
        if let Some((first, last)) = register_range(operand) {
            let high = if last > first { self.registers[last]? } else { 0 };
            return Some(u64::from(high) << 32 | u64::from(self.registers[first]?));
        }
        match operand.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok(),
            None if operand == "src_scc" => self.condition.map(u64::from),
            None => operand.parse().ok().map(i64::cast_unsigned),
        }
    }

    fn write(&mut self, operand: &str, value: Option<u64>) {
        let Some((first, last)) = register_range(operand) else { return };
        for (n, register) in self.registers[first..=last].iter_mut().enumerate() {
            *register = value.map(|value| (value >> (32 * n)) as u32);
        }
    }
}

/// The first and last register of an operand such as `s4` or `s[4:7]`.
fn register_range(operand: &str) -> Option<(usize, usize)> {
    let numbers = operand.strip_prefix('s')?.trim_matches(['[', ']']);
    let (first, last) = numbers.split_once(':').unwrap_or((numbers, numbers));
    Some((first.parse().ok()?, last.parse().ok()?))
}
