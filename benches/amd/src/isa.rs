//! The driver's disassembly, as basic blocks of instructions.

/// What a quarter-rate instruction counts, in slots.
const QUARTER_RATE: u64 = 4;

const MULTIPLIES: [&str; 5] =
    ["v_mul_lo_u32", "v_mul_hi_u32", "v_mul_hi_i32", "v_mad_u64", "v_mad_i64"];
const TRANSCENDENTALS: [&str; 7] = ["v_rcp", "v_rsq", "v_sqrt", "v_log", "v_exp", "v_sin", "v_cos"];

#[derive(Clone)]
pub struct Instruction<'a> {
    pub name: &'a str,
    pub operands: Vec<&'a str>,
}

impl Instruction<'_> {
    pub fn starts_with_any(&self, prefixes: &[&str]) -> bool {
        prefixes.iter().any(|prefix| self.name.starts_with(prefix))
    }

    /// Scalar and memory instructions are issued beside the vector unit's, and so take no slot.
    fn slots(&self) -> u64 {
        if self.starts_with_any(&MULTIPLIES) || self.starts_with_any(&TRANSCENDENTALS) {
            QUARTER_RATE
        } else {
            u64::from(self.name.starts_with("v_"))
        }
    }
}

/// Instructions that run one after the other.
#[derive(Default)]
pub struct BasicBlock<'a> {
    label: Option<&'a str>,
    pub instructions: Vec<Instruction<'a>>,
    pub slots: u64,
    /// The branch that ends it, and the number of the block that this leads to.
    pub branch: Option<(&'a str, usize)>,
}

impl<'a> BasicBlock<'a> {
    fn push(&mut self, instruction: Instruction<'a>) {
        self.slots += instruction.slots();
        self.instructions.push(instruction);
    }
}

pub struct Program<'a> {
    pub blocks: Vec<BasicBlock<'a>>,
}

impl<'a> Program<'a> {
    pub fn parse(disassembly: &'a str) -> Result<Self, String> {
        let mut blocks = vec![BasicBlock::default()];
        let mut branches = Vec::new();
        for line in disassembly.lines().take_while(|line| !line.contains("constant data")) {
            let code = line.split(';').next().unwrap_or_default().trim();
            let (name, operands) = code.split_once(' ').unwrap_or((code, ""));
            let last = blocks.len() - 1;
            if let Some(label) = code.strip_suffix(':') {
                blocks.push(BasicBlock { label: Some(label), ..Default::default() });
            } else if name == "s_branch" || name.starts_with("s_cbranch") {
                branches.push((last, name, operands));
                blocks.push(BasicBlock::default());
            } else if let Some(times) = code.strip_prefix("(then repeated ") {
                let times = times.trim_end_matches(" times)").parse().ok();
                let repeated = blocks[last].instructions.last().cloned().zip(times);
                let (instruction, times) =
                    repeated.ok_or_else(|| format!("cannot read `{code}`"))?;
                std::iter::repeat_n(instruction, times).for_each(|copy| blocks[last].push(copy));
            } else if !code.is_empty() {
                let operands = operands.split(',').map(str::trim).collect();
                blocks[last].push(Instruction { name, operands });
            }
        }
        for (from, name, label) in branches {
            let target = blocks.iter().position(|block| block.label == Some(label));
            blocks[from].branch = Some((
                name,
                target.ok_or_else(|| format!("the disassembly has no label `{label}`"))?,
            ));
        }
        let program = Self { blocks };
        if !program.instructions().any(|instruction| instruction.name == "s_endpgm") {
            return Err(
                "the driver gave no disassembly; it needs a Mesa that is built with LLVM".into()
            );
        }
        Ok(program)
    }

    fn instructions(&self) -> impl Iterator<Item = &Instruction<'a>> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// The slots in the code, where each instruction counts once.
    pub fn slots(&self) -> u64 {
        self.blocks.iter().map(|block| block.slots).sum()
    }

    /// Those of them that quarter-rate multiplies take.
    pub fn multiply_slots(&self) -> u64 {
        let multiplies = self.instructions().filter(|one| one.starts_with_any(&MULTIPLIES));
        multiplies.map(Instruction::slots).sum()
    }
}
