//! The facets of a cone that grows by one generator at a time: the double description method.

use super::{Abandon, Projector};
use crate::number::Number;

pub type Vector = Vec<Number>;

pub struct Facet {
    /// Its product with every generator is at least zero.
    pub normal: Vector,
    /// The generators on the facet, by ascending number.
    pub contacts: Vec<usize>,
    /// Set by the caller, once it knows that no generator will cross the facet.
    pub is_final: bool,
}

pub struct Cone {
    pub generators: Vec<Vector>,
    /// A basis of the normals that are orthogonal to every generator; empty once the cone is full-dimensional.
    pub equations: Vec<Vector>,
    /// The newest come last.
    pub facets: Vec<Facet>,
    dimension: usize,
}

impl Cone {
    /// The cone that holds only the origin.
    pub fn new(dimension: usize) -> Self {
        let unit = |axis| (0..dimension).map(|other| i64::from(axis == other).into()).collect();
        Self { generators: Vec::new(), equations: (0..dimension).map(unit).collect(), facets: Vec::new(), dimension }
    }

    pub fn add(&mut self, generator: Vector, projector: &Projector) -> Result<(), Abandon> {
        let generator = primitive(generator);
        match self.equations.iter().position(|equation| !dot(equation, &generator).is_zero()) {
            Some(broken) => self.add_dimension(broken, &generator),
            None => self.widen(&generator, projector)?,
        }
        self.generators.push(generator);
        Ok(())
    }

    /// The old cone becomes a facet, and every other normal is tilted to pass through the generator.
    fn add_dimension(&mut self, broken: usize, generator: &Vector) {
        let mut normal = self.equations.swap_remove(broken);
        if dot(&normal, generator).sign().is_lt() {
            normal.iter_mut().for_each(|entry| *entry = -&*entry);
        }
        let height = dot(&normal, generator);
        for other in self.equations.iter_mut().chain(self.facets.iter_mut().map(|facet| &mut facet.normal)) {
            *other = through(&normal, &height, other, &dot(other, generator));
        }
        let number = self.generators.len();
        self.facets.iter_mut().for_each(|facet| facet.contacts.push(number));
        self.facets.push(Facet { normal, contacts: (0..number).collect(), is_final: false });
    }

    /// Replaces the facets that the generator lies beyond by new ones, from it to each ridge on the horizon.
    fn widen(&mut self, generator: &Vector, projector: &Projector) -> Result<(), Abandon> {
        let number = self.generators.len();
        let heights: Vec<_> = self.facets.iter().map(|facet| dot(&facet.normal, generator)).collect();
        let mut created = Vec::new();
        for (crossed, depth) in self.facets.iter().zip(&heights).filter(|(_, height)| height.sign().is_lt()) {
            projector.spend(self.facets.len())?;
            for (neighbour, mut contacts) in self.ridges(crossed, projector)? {
                if heights[neighbour].sign().is_gt() {
                    contacts.push(number);
                    let normal = through(&self.facets[neighbour].normal, &heights[neighbour], &crossed.normal, depth);
                    created.push(Facet { normal, contacts, is_final: false });
                }
            }
        }
        let mut signs = heights.iter().map(Number::sign);
        self.facets.retain_mut(|facet| {
            let sign = signs.next().expect("each facet has a height");
            facet.contacts.extend(sign.is_eq().then_some(number));
            sign.is_ge()
        });
        self.facets.append(&mut created);
        Ok(())
    }

    /// The neighbours of a facet, each with the contacts that they share: a set that no third facet holds.
    fn ridges(&self, facet: &Facet, projector: &Projector) -> Result<Vec<(usize, Vec<usize>)>, Abandon> {
        let least = (self.dimension - self.equations.len()).saturating_sub(2);
        let others = self.facets.iter().enumerate().filter(|(_, other)| !std::ptr::eq(*other, facet));
        let meetings: Vec<(_, Vec<_>)> = others
            .filter(|(_, other)| shared(&facet.contacts, &other.contacts).count() >= least)
            .map(|(index, other)| (index, shared(&facet.contacts, &other.contacts).collect()))
            .collect();
        projector.spend(meetings.len().pow(2))?;
        let is_ridge = |contacts: &[usize]| meetings.iter().filter(|other| includes(&other.1, contacts)).count() == 1;
        Ok(meetings.iter().filter(|meeting| is_ridge(&meeting.1)).cloned().collect())
    }
}

/// The intersection of two ascending lists.
pub fn shared(a: &[usize], b: &[usize]) -> impl Iterator<Item = usize> {
    a.iter().copied().filter(|item| b.binary_search(item).is_ok())
}

pub fn includes(whole: &[usize], part: &[usize]) -> bool {
    part.iter().all(|item| whole.binary_search(item).is_ok())
}

fn dot(a: &Vector, b: &Vector) -> Number {
    a.iter().zip(b).fold(Number::ZERO, |sum, (a, b)| sum.add_product(a, b))
}

/// The combination of two normals that is orthogonal to a generator, given their products with it; the first is positive.
fn through(first: &Vector, first_height: &Number, second: &Vector, second_height: &Number) -> Vector {
    primitive(first.iter().zip(second).map(|(a, b)| &(first_height * b) - &(second_height * a)).collect())
}

fn primitive(vector: Vector) -> Vector {
    let divisor = vector.iter().fold(Number::ZERO, |divisor, entry| divisor.gcd(entry));
    vector.iter().map(|entry| entry / &divisor).collect()
}
