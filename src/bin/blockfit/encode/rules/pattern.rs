//! The globs of a rule. They ignore letter case, so that a rule does the same on every system.

use std::str::FromStr;

const MATCHING: glob::MatchOptions = glob::MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: false,
};

/// In lower case: `glob` itself folds only ASCII.
pub struct Pattern(glob::Pattern);

impl FromStr for Pattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut full = text.trim_start_matches("./").trim_start_matches('/').to_lowercase();
        if !text.contains('/') {
            full.insert_str(0, "**/");
        } else if full.is_empty() || full.ends_with('/') {
            full.push_str("**/*");
        }
        let glob = glob::Pattern::new(&full);
        glob.map(Self).map_err(|error| format!("'{text}' is no pattern: {}", error.msg))
    }
}

impl Pattern {
    /// `path` is relative, with forward slashes.
    pub fn matches(&self, path: &str) -> bool {
        self.0.matches_with(&path.to_lowercase(), MATCHING)
    }
}
