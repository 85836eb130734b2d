//! Handing each comment to the clause that it belongs to.

use super::{Builder, pldoc};
use crate::ir::diagnostic::{FileId, Span};
use hornpipe_runtime::loading::Scope;
use std::mem;
use std::ops::Range;

impl Builder<'_> {
    /// Takes the comments between the term that ended at `previous_end` and the full stop of the
    /// one that starts at `start`. Most wait for the next clause.
    pub(super) fn take_comments(
        &mut self,
        text: &str,
        mut comments: &[Range<usize>],
        previous_end: Option<usize>,
        start: usize,
        scope: &Scope,
    ) {
        if let (Some(end), [first, rest @ ..]) = (previous_end, comments)
            && !text[end..first.start].contains('\n')
            && first.start < start
            && self.state.comments.is_empty()
            && let Some(clause) = self.state.last_clause()
            && clause.span.file == FileId(scope.file)
        {
            clause.comments.extend(lines(&text[first.clone()]));
            comments = rest;
        }
        let adjoin = |a: &Range<usize>, b: &Range<usize>| {
            let gap = &text[a.end..b.start];
            gap.trim().is_empty() && gap.matches('\n').count() <= 1
        };
        for (index, block) in comments.chunk_by(adjoin).enumerate() {
            let (block_lines, has_modes) = self.comment_block(text, block, scope);
            let end = block[block.len() - 1].end;
            let opens_program = index == 0 && previous_end.is_none() && scope.file == 0;
            let stands_alone = end <= start && !adjoin(&(end..end), &(start..start));
            if opens_program && !has_modes && (stands_alone || text[start..].starts_with(":-")) {
                self.state.header = block_lines;
            } else {
                self.state.comments.extend(block_lines);
            }
        }
        if start == text.len() {
            let left_over = mem::take(&mut self.state.comments);
            match self.state.last_clause() {
                Some(clause) => clause.comments.extend(left_over),
                None => self.state.header.extend(left_over),
            }
        }
    }

    /// The lines of adjoining comments, and whether PlDoc mode lines were among them.
    fn comment_block(
        &mut self,
        text: &str,
        block: &[Range<usize>],
        scope: &Scope,
    ) -> (Vec<String>, bool) {
        let comments: Vec<pldoc::Comment> = block
            .iter()
            .map(|bytes| (&text[bytes.clone()], Span::new(FileId(scope.file), bytes.clone())))
            .collect();
        let (modes, notes) = pldoc::modes(&comments);
        self.diagnostics.extend(notes);
        let has_modes = !modes.is_empty();
        self.state.modes.extend(modes.into_iter().map(|mode| (scope.module.clone(), mode)));
        (comments.iter().flat_map(|(comment, _)| lines(comment)).collect(), has_modes)
    }
}

/// The lines of a comment without its markers. A PlDoc line keeps its `!`.
pub(super) fn lines(comment: &str) -> Vec<String> {
    let tidy = |line: &str| {
        let line = line.replace(['\u{a0}', '\0'], " ");
        line.strip_prefix(' ').unwrap_or(&line).trim_end().to_owned()
    };
    let Some(inner) = comment.strip_prefix("/*") else {
        return vec![tidy(comment.trim_start_matches('%'))];
    };
    let inner = inner.strip_suffix("*/").unwrap_or(inner).trim_matches('*').trim();
    let unstarred = |line| str::trim_start(line).strip_prefix('*').unwrap_or(line);
    inner.lines().map(|line| tidy(unstarred(line))).collect()
}
