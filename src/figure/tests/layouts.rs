use super::{geometry::segments_cross, *};

#[test]
fn layouts_are_repeatable_whole_and_free_of_overlaps() {
    let mut rng = Rng::with_seed(1);
    for round in 0..60 {
        let figure = random_figure(&mut rng, if round % 20 == 0 { 150 } else { 9 });
        let centres = layout(&figure);
        assert!(centres.iter().all(|&centre| centre == centre.rounded()));
        assert_no_states_overlap(&Scene::new(&figure, &centres));
        if round % 10 == 1 {
            assert_eq!(layout(&figure), centres);
        }
    }
}

#[test]
fn a_pin_moves_no_other_state_unless_it_lands_on_one() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..25 {
        let mut figure = random_figure(&mut rng, 7);
        let mut expected = layout(&figure);
        let (state, far) = (rng.usize(..expected.len()), point(-900.5, 700.25));
        (figure.states[state].position, expected[state]) = (Some(far), far);
        let newcomer = FigureState {
            name: "a newcomer".into(),
            position: Some(far * 2.0),
            ..Default::default()
        };
        figure.states.push(newcomer);
        expected.push(far * 2.0);
        assert_eq!(layout(&figure), expected);

        let victim = rng.usize(..expected.len() - 1);
        if victim != state {
            figure.states[state].position = Some(expected[victim]);
            let scene = scene_of(&figure);
            assert_eq!(scene.shapes[state].centre, expected[victim]);
            assert_no_states_overlap(&scene);
        }
    }
}

#[test]
fn a_new_state_among_pinned_ones_goes_beside_its_neighbour() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..20 {
        let neighbour = rng.usize(..6);
        let mut figure =
            figure_of(7, (0..5).map(|state| (state, state + 1)).chain([(neighbour, 6)]));
        let corner = point(rng.f64(), rng.f64()) * 600.0;
        for (index, state) in figure.states[..6].iter_mut().enumerate() {
            state.position = Some(corner + point((index % 3) as f64, (index / 3) as f64) * 110.0);
        }
        let scene = scene_of(&figure);
        assert_no_states_overlap(&scene);
        assert!(scene.shapes[6].centre.distance(scene.shapes[neighbour].centre) < 230.0);
        assert!(scene.edges.iter().filter(|edge| edge.to == 6).all(Arrow::is_straight));
    }
}

#[test]
fn pins_in_grid_units_are_spread() {
    let spread = [point(0.0, 0.0), point(94.0, 0.0), point(94.0, 90.0)];
    for body in [
        "a @ 0,0\n b @ 1,0\n c @ 1,1",
        "a @ 0,0\n b @ 2,0\n c @ 2,2",
        "a @ 0,0\n b @ 1,0\n c @ 94,90",
    ] {
        assert_eq!(layout(&parsed(body)), spread);
    }
    let in_pixels = parsed("a @ 2,1\n b @ 200,0\n c @ 203,4");
    assert_eq!(layout(&in_pixels), [point(2.0, 1.0), point(200.0, 0.0), point(203.0, 4.0)]);
}

#[test]
fn absurd_pins_are_ignored() {
    let mut figure = figure_of(2, [(0, 1)]);
    let automatic = layout(&figure);
    figure.states[0].position = Some(point(f64::NAN, 0.0));
    figure.states[1].position = Some(point(0.0, 1e300));
    assert_eq!(layout(&figure), automatic);
}

#[test]
fn regular_graphs_come_out_compact_with_short_straight_edges() {
    let chain = |count: usize| figure_of(count, (1..count).map(|to| (to - 1, to)));
    let cycle = |count: usize| figure_of(count, (0..count).map(|from| (from, (from + 1) % count)));
    let tree = figure_of(15, (1..15).map(|to| ((to - 1) / 2, to)));
    let steps = (0..24).flat_map(|from| [(from, from + 1), (from, from + 6)]);
    let mesh =
        figure_of(24, steps.filter(|&(from, to)| to < 24 && (to - from == 6 || to % 6 != 0)));
    for figure in
        (5..60).step_by(3).flat_map(|count| [chain(count), cycle(count)]).chain([tree, mesh])
    {
        let (scene, count) = (scene_of(&figure), figure.states.len());
        let Rect { width, height, .. } = scene.bounds;
        let side = (count as f64).sqrt() * 160.0;
        assert!(width < side * 1.4 && height < side, "{count} states take {width}×{height}");
        let ends = |edge: &Arrow| [edge.start(), edge.tip];
        for edge in &scene.edges {
            let is_short = edge.start().distance(edge.tip) < 160.0;
            assert!(edge.is_straight() && is_short, "{count}: {edge:?}");
            assert!(!scene.edges.iter().any(|other| segments_cross(ends(edge), ends(other))));
        }
    }
}
