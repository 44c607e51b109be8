use polyfac_algebra::{
    Context, Integer, Tuning,
    field::SmallField,
    interpolation::grid::{Grid, size},
    ring::{Batch, MultiwordRing, WordRing},
};

use crate::{Source, collect, shape, terms};

fn check_grid<F: Batch>(field: F, cx: &Context) {
    let mut source = Source { generator: field.random(&mut cx.random()), ring: field.clone(), random: cx.random() };
    for (lens, total) in [(&[][..], 0), (&[20], 30), (&[4, 1, 6], 6), (&[5, 5, 5, 5], 4), (&[3, 19], 99)] {
        let points: Vec<Vec<_>> =
            lens.iter().map(|&len| (0..len).map(|_| field.random(&mut source.random)).collect()).collect();
        let (grid, width) = (Grid::new(&field, points.clone(), total, cx).unwrap(), field.width());
        assert_eq!(grid.len() as f64, size(lens, total as u64));
        let order: Vec<usize> = grid.descending().collect();
        assert!(order.len() == grid.len() && order.is_sorted_by(|&a, &b| grid.position(a) > grid.position(b)));

        let mut list = source.terms(shape(lens.len() + 1, 40, 23, 20));
        list.iter_mut().for_each(|term| term.0[0] %= 3);
        let f = collect(&field, lens.len() + 1, list);
        let mut values = grid.evaluate(&f, 3, cx).unwrap();
        for (place, value) in values.chunks(width).enumerate() {
            let sum =
                terms(&f).into_iter().filter(|term| term.0[0] == place as u64 % 3).fold(field.zero(), |sum, (m, c)| {
                    let point =
                        points.iter().zip(grid.position(place / 3)).map(|(points, &index)| &points[index as usize]);
                    field.add(&sum, &point.zip(&m[1..]).fold(c, |c, (a, &e)| field.mul(&c, &field.pow(a, &e.into()))))
                });
            assert_eq!(field.load(value), sum);
        }

        let expected = values.clone();
        grid.interpolate(&mut values, cx).unwrap();
        let monomial =
            |place: usize| [place as u32 % 3].iter().chain(grid.position(place / 3)).map(|&e| e.into()).collect();
        let list = values.chunks(width).enumerate().map(|(place, c)| (monomial(place), field.load(c)));
        assert_eq!(grid.evaluate(&collect(&field, lens.len() + 1, list), 3, cx).unwrap(), expected);
    }
}

#[test]
fn grids_agree_with_plain_evaluation() {
    for tuning in Tuning::all() {
        let cx = Context::new(3).with_tuning(tuning);
        check_grid(WordRing::new(1_000_003, tuning), &cx);
        check_grid(WordRing::new(u64::MAX - 58, tuning), &cx);
        check_grid(SmallField::with_degree(&WordRing::new(2, tuning), 24).unwrap(), &cx);
        check_grid(MultiwordRing::new((Integer::ONE << 89) - Integer::ONE, tuning), &cx);
    }
}
