//! Runs each case of the C programs in a process and a folder of its own.

use std::fs;

use crate::support::{Ran, assert_said, program, succeed};

fn run_case(name: &'static str, case: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let ran = succeed(program(name).arg(case).current_dir(&folder));
    assert_eq!(ran.stdout, "");
    ran
}

/// A case is followed by what the library must say on standard error, which is otherwise nothing.
macro_rules! cases {
    ($($program:ident { $($case:ident $($said:literal)*,)+ })+) => {$(
        mod $program {$(
            #[test]
            fn $case() {
                let ran = super::run_case(stringify!($program), stringify!($case));
                super::assert_said(&ran, &[$($said),*]);
            }
        )+}
    )+};
}

cases! {
    answers {
        signature_is_an_identifier,
        values_follow_the_sign,
        a_model_outlasts_add_and_assume,
        an_unseen_variable_is_false,
        failed_takes_either_sign,
        the_empty_clause_fails_no_assumption,
        opposite_units_are_refuted_in_silence,
        the_next_free_variables_are_unconstrained,
        a_null_handle_is_ignored,
        closing_an_open_clause_mends_it "open",
        assuming_zero_changes_nothing "0 is not a literal",
        the_least_integer_poisons "-2147483648" "-2147483648",
        a_full_arena_poisons "arena_limit",
    }
    extensions {
        bad_arguments_change_nothing,
        temperature_and_kappa_reach_the_search,
        statistics_count_over_the_life,
        a_model_file_is_checked_when_set,
        a_refused_proof_touches_no_file,
        a_proof_into_a_closed_pipe_is_an_error "Broken pipe",
        the_environment_configures_each_handle "'kappa'" "'seed'" "NEUROGLUE_MODEL",
    }
    incremental {
        a_constraint_lasts_for_one_solve,
        closing_an_open_constraint_mends_it "open",
        a_limit_lasts_for_one_solve,
        a_limit_takes_the_place_of_its_option,
        assumptions_use_up_no_limit,
        only_implied_literals_are_fixed,
        a_phase_lasts_until_it_is_lifted,
        simplifying_spares_frozen_variables,
        variables_are_named_or_reserved,
        a_dump_holds_the_closed_clauses "-2147483648",
        a_clone_searches_alike_and_lives_alone,
        a_clone_has_no_callback_proof_or_stop,
        options_read_back,
        bad_requests_are_refused,
        a_callback_may_only_stop_a_simplification,
    }
    callbacks {
        a_stop_at_any_poll_leaves_the_next_solve_right,
        a_stop_drops_the_assumptions,
        an_early_stop_ends_one_solve,
        a_signal_handler_stops_a_solve,
        another_thread_stops_a_solve,
        learned_clauses_keep_to_the_length,
        calls_from_a_callback_are_refused "callback",
    }
    propagators {
        a_propagator_completes_the_formula,
        a_lazy_propagator_only_checks,
        a_breach_is_named_unless_the_host_stops "nothing new",
        the_listener_hears_of_new_units_once,
        a_tracer_gets_each_clause_when_asked_and_the_conclusion,
        the_formula_can_be_looked_into,
        a_flip_keeps_a_model,
        proofs_and_calls_go_to_streams,
    }
    episodes {
        episodes_end_in_a_conflict_or_a_model,
        misuse_is_refused,
        a_formula_without_memory_leaves_the_old_one,
    }
    histories {
        agree_with_brute_force,
    }
    process {
        eight_threads_search_alike,
        both_sides_of_a_fork_go_on,
        a_child_refocuses_whatever_another_thread_was_doing,
        an_exit_handler_gets_its_answer,
        traps_and_rounding_stay_with_the_host,
        a_million_implications_fit_a_small_stack,
        a_broken_standard_error_is_harmless,
        signals_stay_as_they_were "not a literal",
    }
    team {
        threads_block_signals_and_end_with_the_solve,
        both_sides_of_a_fork_keep_their_workers,
        workers_take_turns_where_no_thread_starts,
        a_child_of_a_callback_finishes_alone,
        clauses_go_out_and_come_in,
        cubes_are_lent_and_traced,
    }
    memory {
        a_huge_variable_takes_little,
        handles_are_small_and_freed,
    }
}

/// `tests/long arm` skips these by the word "memory", since qemu ignores their limits.
mod out_of_memory {
    /// How many attempts run out depends on the allocator, so their messages are not counted.
    fn run_out_of_memory(case: &str) {
        let said = super::run_case("memory", case).stderr;
        assert!(said.lines().all(|line| line.starts_with("neuroglue: out of memory")), "{said}");
    }

    #[test]
    fn any_cap_gives_the_answer_or_an_error() {
        run_out_of_memory("any_cap_gives_the_answer_or_an_error");
    }

    #[test]
    fn workers_go_before_the_solve_gives_up() {
        run_out_of_memory("workers_go_before_the_solve_gives_up");
    }

    #[test]
    fn all_threads_may_run_out_at_once() {
        run_out_of_memory("all_threads_may_run_out_at_once");
    }

    #[test]
    fn a_refocus_without_room_is_skipped() {
        run_out_of_memory("a_refocus_without_room_is_skipped");
    }

    #[test]
    fn the_first_handle_may_find_almost_nothing() {
        run_out_of_memory("the_first_handle_may_find_almost_nothing");
    }

    #[test]
    fn handle_after_handle_finds_nothing() {
        run_out_of_memory("handle_after_handle_finds_nothing");
    }
}

#[test]
fn proofs_are_complete_when_solve_returns() {
    let folder = tempfile::tempdir().unwrap();
    let case = "proofs_are_complete_when_solve_returns";
    assert_said(&succeed(program("extensions").arg(case).current_dir(&folder)), &[]);
    let read = |name| fs::read(folder.path().join(name)).unwrap();
    let text = |name| String::from_utf8(read(name)).unwrap();

    assert!(text("drat").lines().any(|line| line == "0"), "the empty clause");
    assert!(text("lrat").lines().any(|line| line.split(' ').nth(1) == Some("0")));
    assert!(text("lidrup").lines().any(|line| line == "s UNSATISFIABLE"));
    assert!(read("binary-drat").windows(3).any(|bytes| bytes == b"\0a\0"));
    assert!(read("binary-lrat").starts_with(b"a") && read("binary-lrat").ends_with(&[0]));
    assert_ne!(read("binary-lrat"), read("binary-drat"));
}
