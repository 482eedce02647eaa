//! What a name stands for. Knows no values, no disk and no protocol.

mod statement;

pub use statement::assignment::{
    is_index, is_names, modifier_start, path_start, simple_assignment,
};
pub use statement::class::{Classes, has_role, is_code, is_function, written_class};
pub use statement::control_flow::{Flow, branch_target, may_branch_anywhere};
pub use statement::effects::{Effects, LARGE, intrudes};
pub use statement::system_variables::{SystemVariable, SystemVariables};
