//! "Did you mean": the known name that is nearest to a misspelt one.

/// Longer names are not typed by hand, and comparing two of them takes quadratic time.
const LONGEST: usize = 64;

/// The first of the candidates nearest to `name`, if it is near enough to be what was meant: but
/// for case, at most a third of the characters may differ.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_of(name, &mut candidates.into_iter())
}

/// Compiled once for all iterators.
fn nearest_of<'a>(name: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| -> Vec<char> { text.chars().flat_map(char::to_lowercase).collect() };
    let name = fold(name);
    if name.len() > LONGEST {
        return None;
    }
    let (mut best, mut too_far) = (None, (name.len() + 1) / 3 + 1);
    for candidate in candidates {
        let folded = fold(candidate);
        if folded.len().abs_diff(name.len()) < too_far {
            let distance = edit_distance(&name, &folded);
            if distance < too_far {
                (best, too_far) = (Some(candidate), distance);
            }
        }
    }
    best
}

/// The optimal string alignment distance: Levenshtein's, with a swap of neighbours as one edit.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    let (mut above, mut two_above) = (row.clone(), row.clone());
    for i in 1..=a.len() {
        std::mem::swap(&mut two_above, &mut above);
        std::mem::swap(&mut above, &mut row);
        row[0] = i;
        for j in 1..=b.len() {
            let replace = above[j - 1] + usize::from(a[i - 1] != b[j - 1]);
            row[j] = replace.min(above[j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                row[j] = row[j].min(two_above[j - 2] + 1);
            }
        }
    }
    row[b.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_are_the_textbook_ones() {
        for (a, b, distance) in [("kitten", "sitting", 3), ("ab", "ba", 1), ("ca", "abc", 3), ("", "ab", 2)] {
            let (a, b): (Vec<_>, Vec<_>) = (a.chars().collect(), b.chars().collect());
            assert_eq!((edit_distance(&a, &b), edit_distance(&b, &a)), (distance, distance));
        }
    }

    #[test]
    fn only_near_names_are_suggested() {
        let names = ["Value", "Member", "A"];
        assert_eq!(nearest("Vlaue", names), Some("Value"));
        assert_eq!(nearest("MEMBERS", names), Some("Member"));
        assert_eq!(nearest("a", names), Some("A"));
        assert_eq!(nearest("B", names), None);
        assert_eq!(nearest("Object", names), None);
    }
}
