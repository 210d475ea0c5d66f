//! Turns a panic into a report that blames us and not the user.

use std::panic::{self, AssertUnwindSafe};

/// Runs `work`. If it panics, gives the sentence to show; the caller repairs whatever `work` was changing.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let cause = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no cause was given");
        format!("This is a bug in prolog3, not in your program: {cause}. Please report it with the text that you ran.")
    })
}

#[cfg(test)]
mod tests {
    use super::catch;

    #[test]
    fn a_panic_becomes_a_report_with_its_cause() {
        assert_eq!(catch(|| 7), Ok(7));
        let report = catch(|| "x".parse::<u8>().expect("a lost digit")).unwrap_err();
        assert!(report.contains("bug in prolog3") && report.contains("a lost digit"), "{report}");
    }
}
