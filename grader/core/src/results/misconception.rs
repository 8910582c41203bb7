//! The wrong methods that findings name.

use serde::{Deserialize, Serialize};

macro_rules! misconceptions {
    ($($variant:ident $name:literal $description:literal,)*) => {
        /// A wrong method that reproduces the student's fact.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Misconception {
            $(#[serde(rename = $name)] $variant,)*
        }

        impl Misconception {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// As results and `penalties` spell it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What the student did.
            pub fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)* }
            }
        }
    };
}

misconceptions! {
    EpsilonInFollow "epsilon-in-follow" "Put the empty string into a FOLLOW set",
    EndMarkerMissing "end-marker-missing"
        "Did not start FOLLOW of the start symbol with the end marker",
    StoppedAtNullable "stopped-at-nullable" "Did not look past a nullable symbol",
    FollowNotPropagated "follow-not-propagated" "Did not pass FOLLOW of the left side on",
    EpsilonTooEarly "epsilon-too-early" "Took a right side for nullable when only its start is",
    EpsilonAsSymbol "epsilon-as-symbol" "Treated the empty string as an input symbol",
    NullableRuleMisplaced "nullable-rule-misplaced"
        "Did not enter a nullable production under FOLLOW",
    ClosureIncomplete "closure-incomplete" "Left out closure items or their lookaheads",
    DuplicateState "duplicate-state" "Made a new state for an item set that already had one",
    Lr0ForSlr "lr0-for-slr" "Reduced on every token, as LR(0) does",
    SlrForLalr "slr-for-lalr" "Reduced on all of FOLLOW, as SLR does",
    LalrForLr1 "lalr-for-lr1" "Merged states with the same core, as LALR does",
    ConflictHidden "conflict-hidden" "Left entries out of a cell that has several",
    MatrixTransposed "matrix-transposed" "Swapped the rows and columns of the matrix",
    AssociativityReversed "associativity-reversed" "Reversed an operator's associativity",
    PriorityReversed "priority-reversed" "Reversed the priority of two operators",
    WrongPopCount "wrong-pop-count" "Popped the wrong number of symbols",
    PushedUnreversed "pushed-unreversed" "Pushed a right side in the wrong order",
    ReducedNonHandle "reduced-non-handle" "Reduced something that is not the handle",
    Lr1ForLalr "lr1-for-lalr" "Left states with the same core unmerged",
    ClosureOmitted "closure-omitted" "Gave kernels only, where whole item sets were asked for",
}
