//! Global constraints. The first argument of each propagator is `t(Goal)`, with the goal that an
//! answer shows for it and its siblings.

use super::domain::Domain;
use super::int::{Int, ONE, ZERO};
use super::solver::{Event, Kind, Outcome, Propagator, Solver, Stop, require};
use crate::heap::Word;
use crate::heap::atoms::known;

/// The least that a task takes, from its latest start to its earliest end.
struct Usage {
    start: Word,
    duration: Int,
    height: Int,
    from: Int,
    until: Int,
}

impl Solver<'_> {
    /// Posts the propagators of a resolved goal whose lists the library has checked.
    pub fn post_global(&mut self, goal: Word) -> Outcome {
        let shown = self.m.structure(known!("t" / 1), [goal]);
        let (name, args) = (self.name(goal).to_owned(), goal.args().collect::<Vec<Word>>());
        match (name.as_str(), &args[..]) {
            ("all_different" | "all_distinct" | "circuit", &[list]) => {
                let (items, terms) = self.as_compound(list)?;
                for (position, &item) in (0..).zip(&items) {
                    self.post(
                        Kind::Differs,
                        &[shown, terms, Word::int(position)],
                        Event::Value,
                        &[item],
                    )?;
                }
                if name == "circuit" {
                    self.post(Kind::Circuit, &[shown, terms], Event::Value, &items)?;
                }
                if name != "all_different" {
                    self.post(Kind::Distinct, &[shown, terms], Event::Domain, &items)?;
                }
                Ok(())
            }
            ("element", &[index, list, value]) => {
                let (mut items, terms) = self.as_compound(list)?;
                self.narrow(index, &ONE, &Int::Small(items.len() as i64))?;
                items.extend([index, value]);
                self.post(Kind::Element, &[shown, index, terms, value], Event::Domain, &items)
            }
            ("global_cardinality", &[list, pairs]) => {
                let (mut items, terms) = self.as_compound(list)?;
                for pair in pairs.elements() {
                    let [key, count] = pair.fields();
                    items.push(count);
                    self.post(Kind::Count, &[shown, terms, key, count], Event::Domain, &items)?;
                    items.pop();
                }
                Ok(())
            }
            ("lex_chain", &[lists]) => {
                let lists: Vec<Word> = lists.elements().collect();
                lists.windows(2).try_for_each(|pair| {
                    let items: Vec<Word> = pair.iter().flat_map(|list| list.elements()).collect();
                    self.post(Kind::Lexical, &[shown, pair[0], pair[1]], Event::Bounds, &items)
                })
            }
            ("tuples_in", &[tuples, rows]) => tuples.elements().try_for_each(|tuple| {
                let items: Vec<Word> = tuple.elements().collect();
                self.post(Kind::Tuple, &[shown, tuple, rows], Event::Domain, &items)
            }),
            ("cumulative", &[tasks, options]) => {
                let [limit] = options.list_cell()[0].resolved().fields();
                let items: Vec<Word> =
                    tasks.elements().flat_map(|task| task.args().take(4)).collect();
                self.post(Kind::Cumulative, &[shown, tasks, limit], Event::Bounds, &items)
            }
            ("zcompare", &[order, x, y]) => {
                self.post(Kind::Order, &[shown, order, x, y], Event::Bounds, &[x, y])
            }
            _ => Err(Stop::Fail),
        }
    }

    /// The items of a list, and a compound of them.
    fn as_compound(&mut self, list: Word) -> Outcome<(Vec<Word>, Word)> {
        let items = self.m.expect_list(list)?;
        self.m.reserve(items.len())?;
        let terms = self.m.apply(known!("t"), &items);
        Ok((items, terms))
    }

    /// `Shown, Index, Terms, Value`
    pub(super) fn element(&mut self, propagator: Propagator) -> Outcome {
        let [_, index, terms, value] = propagator.args();
        if index.is_nonvar() {
            self.retire(propagator);
            self.integer(index)?;
            return self.equate(terms.argument(index).ok_or(Stop::Fail)?, value);
        }
        let (wanted, mut positions, mut values) = (self.domain(value)?, Vec::new(), Vec::new());
        for (position, term) in (1..).map(Int::Small).zip(terms.args()) {
            if !self.may_be(index, &position)? {
                continue;
            }
            let before = values.len();
            match self.value(term)? {
                Some(own) if self.may_be(value, &own)? => values.push((own.clone(), own)),
                Some(_) => {}
                None => values.extend(self.domain(term)?.intersection(&wanted).0),
            }
            positions.extend((values.len() > before).then_some(position));
        }
        self.restrict(index, &Domain::of_values(positions))?;
        self.restrict(value, &Domain::union(values))
    }

    /// `Shown, Terms, Key, Count`: so many of the terms equal the key.
    pub(super) fn count(&mut self, propagator: Propagator) -> Outcome {
        let [_, terms, key, count] = propagator.args();
        let (key, mut sure, mut open) = (Int::of(key), 0, Vec::new());
        for term in terms.args() {
            if self.may_be(term, &key)? {
                if term.is_var() { open.push(term) } else { sure += 1 }
            }
        }
        let (least, most) = (Int::Small(sure), Int::Small(sure + open.len() as i64));
        self.narrow(count, &least, &most)?;
        match self.value(count)? {
            Some(count) if count == least => {
                open.iter().try_for_each(|&term| self.remove(term, &key))?
            }
            Some(count) if count == most => {
                open.iter().try_for_each(|&term| self.fix(term, &key))?
            }
            _ => return Ok(()),
        }
        self.retire(propagator);
        Ok(())
    }

    /// `Shown, Xs, Ys`: the first list is lexicographically at most the second.
    pub(super) fn lexical(&mut self, propagator: Propagator) -> Outcome {
        let [_, xs, ys] = propagator.args();
        let mut pairs = xs.elements().zip(ys.elements());
        let Some((x, y)) = pairs.find(|&(x, y)| !self.m.identical(x, y)) else {
            self.retire(propagator);
            return Ok(());
        };
        // If the rest is sure to be greater, this pair must decide.
        let mut gap = ZERO;
        for (x, y) in pairs {
            let (least, greatest) = (self.bounds(x)?.0, self.bounds(y)?.1);
            if least != greatest {
                gap = Int::Small((least > greatest).into());
                break;
            }
        }
        let (a, b) = (self.bounds(x)?, self.bounds(y)?);
        if a.1 < b.0 {
            self.retire(propagator);
        }
        self.narrow(x, &Int::Inf, &(&b.1 - &gap))?;
        self.narrow(y, &(&a.0 + &gap), &Int::Sup)
    }

    /// `Shown, Successors`: no path closes before it has passed every node.
    pub(super) fn circuit(&mut self, propagator: Propagator) -> Outcome {
        let [_, terms] = propagator.args();
        let terms: Vec<Word> = terms.args().collect();
        let (count, mut next) = (terms.len(), Vec::new());
        let mut has_predecessor = vec![false; count];
        for &term in &terms {
            let node = self
                .value(term)?
                .map(|value| (value.small().unwrap_or(0) as usize).wrapping_sub(1));
            if let Some(node) = node {
                require(node < count && !std::mem::replace(&mut has_predecessor[node], true))?;
            }
            next.push(node);
        }
        let path = |start: usize| std::iter::successors(Some(start), |&node| next[node]);
        let mut on_paths = 0;
        for start in (0..count).filter(|&node| !has_predecessor[node]) {
            let (length, end) = (1..).zip(path(start)).last().unwrap_or((1, start));
            on_paths += length;
            if length < count {
                self.remove(terms[end], &Int::Small(start as i64 + 1))?;
            }
        }
        require(
            on_paths == count
                || on_paths == 0 && path(0).skip(1).position(|node| node == 0) == Some(count - 1),
        )
    }

    /// `Shown, Tuple, Rows`, with the rows that are still possible.
    pub(super) fn tuple(&mut self, propagator: Propagator) -> Outcome {
        let [_, tuple, rows] = propagator.args();
        let (terms, mut kept, mut count) = (tuple.elements().collect::<Vec<Word>>(), Vec::new(), 0);
        let mut columns = vec![Vec::new(); terms.len()];
        'rows: for row in rows.elements() {
            count += 1;
            for (&term, value) in terms.iter().zip(row.elements()) {
                if !self.may_be(term, &Int::of(value))? {
                    continue 'rows;
                }
            }
            if row.skip_list().0 == terms.len() {
                columns
                    .iter_mut()
                    .zip(row.elements())
                    .for_each(|(own, value)| own.push(Int::of(value)));
                kept.push(row);
            }
        }
        require(!kept.is_empty())?;
        if kept.len() < count {
            let rows = self.m.list(&kept)?;
            self.m.assign(propagator.cell(2), rows);
        }
        if terms.iter().filter(|term| term.is_var()).count() <= 1 {
            self.retire(propagator);
        }
        let mut open = terms.into_iter().zip(columns).filter(|(term, _)| term.is_var());
        open.try_for_each(|(term, values)| self.restrict(term, &Domain::of_values(values)))
    }

    /// `Shown, Tasks, Limit`, by the timetable of what each task is sure to use.
    pub(super) fn cumulative(&mut self, propagator: Propagator) -> Outcome {
        let [_, tasks, limit] = propagator.args();
        let (limit, mut usages, mut changes) = (Int::of(limit), Vec::new(), Vec::new());
        for task in tasks.elements() {
            let [start, duration, end, height] = task.fields();
            let (duration, height) = (self.bounds(duration)?.0, self.bounds(height)?.0);
            let (from, until) = (self.bounds(start)?.1, self.bounds(end)?.0);
            if duration > ZERO && height > ZERO {
                require(height <= limit)?;
                if from < until {
                    changes.extend([(from.clone(), height.clone()), (until.clone(), -&height)]);
                }
                usages.push(Usage { start, duration, height, from, until });
            }
        }
        changes.sort_unstable();
        let mut level = ZERO;
        for pair in changes.windows(2) {
            let (from, until) = (&pair[0].0, &pair[1].0);
            level = &level + &pair[0].1;
            require(level <= limit)?;
            let room = &limit - &level;
            for usage in usages.iter().filter(|own| from < until && own.height > room) {
                if !(usage.from <= *from && *until <= usage.until) {
                    self.remove_all(
                        usage.start,
                        &(&(from - &usage.duration) + &ONE),
                        &(until - &ONE),
                    )?;
                }
            }
        }
        Ok(())
    }
}
