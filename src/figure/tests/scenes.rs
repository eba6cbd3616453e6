use super::{scene::routing::Router, *};
use crate::base::{Budget, joined};

/// On a jittered grid, so that states are apart but many stand in the way of edges.
fn scattered(rng: &mut Rng, count: usize) -> Vec<Point> {
    let mut cells: Vec<usize> = (0..count.max(16)).collect();
    rng.shuffle(&mut cells);
    let place = |&cell: &usize| {
        let jitter = point(rng.f64() * 30.0, rng.f64() * 20.0);
        point((cell % 4) as f64 * 250.0, (cell / 4) as f64 * 150.0) + jitter
    };
    cells[..count].iter().map(place).collect()
}

#[test]
fn arrows_run_from_rim_to_rim_and_around_other_states() {
    let mut rng = Rng::with_seed(1);
    let mut detours = 0;
    for _ in 0..150 {
        let figure = random_figure(&mut rng, 16);
        let scene = Scene::new(&figure, &scattered(&mut rng, figure.states.len()));
        assert!(scene.edges.iter().map(|edge| (edge.from, edge.to)).eq(figure.edges()));
        assert!(scene.entries.iter().map(|entry| entry.to).eq(figure.initial()));
        for edge in &scene.edges {
            assert!(scene.shapes[edge.from].distance(edge.start()).abs() < 0.1);
            detours += usize::from(edge.from != edge.to && !edge.is_straight());
        }
        let [low, high] = scene.bounds.corners();
        for edge in scene.edges.iter().chain(&scene.entries) {
            assert!(scene.shapes[edge.to].distance(edge.tip).abs() < 0.1);
            let is_inside = |p: Point| low.x < p.x && p.x < high.x && low.y < p.y && p.y < high.y;
            assert!(edge.samples(3.0).all(is_inside));
            for (state, shape) in scene.shapes.iter().enumerate() {
                let least = if state == edge.from || state == edge.to { -1.0 } else { 0.0 };
                assert!(clearance(edge, shape) > least, "{edge:?} enters {shape:?}");
            }
        }
    }
    assert!(detours > 200);
}

#[test]
fn the_rim_is_where_the_distance_is_zero() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..50 {
        let figure = random_figure(&mut rng, 4);
        for shape in Scene::new(&figure, &scattered(&mut rng, figure.states.len())).shapes {
            assert_eq!(shape.distance(shape.centre), -shape.width.min(shape.height) / 2.0);
            let aside = point(rng.f64() - 0.5, rng.f64() - 0.5) * 300.0;
            for offset in [aside, point(0.0, 0.0), point(0.0, -5.0), point(900.0, 0.0)] {
                let outward = shape.rim_toward(shape.centre + offset) - shape.centre;
                assert!(shape.distance(shape.centre + outward).abs() < 1e-6);
                assert!(outward.unit().distance(offset.unit()) < 1e-6);
            }
        }
    }
}

#[test]
fn opposite_edges_bow_apart() {
    for body in ["a @ 0,0 -> b\n b @ 100,0 -> a", "a @ 0,0 -> b\n b @ 300,0 -> a\n c @ 150,0"] {
        let scene = scene_of(&parsed(body));
        let [there, back] = [0, 1].map(|edge| scene.edges[edge].curves[0].at(0.5).y);
        assert!(there < -8.0 && back > 8.0, "{there} {back}");
    }
}

#[test]
fn arrowheads_at_one_state_keep_apart() {
    let scene =
        scene_of(&parsed("a @ 0,0\n b @ 100,0\n c @ 200,0 -> a\n d @ 300,0 -> a\n e @ 0,100 -> a"));
    for (index, edge) in scene.edges.iter().enumerate() {
        assert!(scene.edges[..index].iter().all(|other| other.tip.distance(edge.tip) > 9.0));
    }
}

#[test]
fn loops_and_initial_arrows_take_the_free_side() {
    let sides = [point(0.0, -1.0), point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0)];
    for (free, is_loop) in (0..4).flat_map(|free| [(free, true), (free, false)]) {
        let mut figure = figure_of(4, (usize::from(!is_loop)..4).map(|to| (0, to)));
        figure.states[0].initial = !is_loop;
        let taken = (1..4).map(|turn| sides[(free + turn) % 4] * 100.0);
        let scene =
            Scene::new(&figure, &[Point::default()].into_iter().chain(taken).collect::<Vec<_>>());
        let arrow = if is_loop { &scene.edges[0] } else { &scene.entries[0] };
        assert!(arrow.curves[0].at(0.5).unit().dot(sides[free]) > 0.9);
    }
}

#[test]
fn text_stays_inside_its_state_however_much_there_is() {
    let mut rng = Rng::with_seed(3);
    let alphabet: Vec<char> = "iW m,=_é日\n".chars().collect();
    for _ in 0..200 {
        let longest = [2, 6, 30, 900][rng.usize(..4)];
        let label_count = rng.usize(..longest.min(40));
        let mut word =
            || (0..rng.usize(..longest)).map(|_| alphabet[rng.usize(..alphabet.len())]).collect();
        let labels = (0..label_count).map(|_| word()).collect();
        let state =
            FigureState { name: word(), labels, remark: Some(word()), ..Default::default() };
        let shape = &scene_of(&Figure { name: String::new(), states: vec![state] }).shapes[0];
        assert!(shape.width <= 220.0 && shape.height <= 200.0, "{shape:?}");
        assert!(shape.lines.windows(2).all(|pair| pair[1].dy - pair[0].dy >= pair[1].size));
        for line in &shape.lines {
            for y in [line.dy, line.dy - 0.68 * line.size] {
                assert!(shape.distance(point(line.width() / 2.0, y)) < 0.0, "{shape:?}");
            }
        }
    }
}

#[test]
fn long_text_is_wrapped_before_it_is_cut() {
    let texts = |labels: &str| -> Vec<String> {
        let scene = scene_of(&parsed(&format!("s {{{labels}}}")));
        scene.shapes[0].lines.iter().map(|line| line.text.clone()).collect()
    };
    assert_eq!(texts("a, n=1"), ["s", "a, n=1"]);
    assert_eq!(
        texts("status=waiting_for_an_acknowledgement")[1..],
        ["status=waiting_for_an_", "acknowledgement"]
    );
    assert!(texts(&"long".repeat(99)).last().unwrap().ends_with('…'));
    let many = joined((0..500).map(|index| format!("p{index}")), ", ");
    assert!(texts(&many).last().unwrap().ends_with('…'));
}

#[test]
fn states_of_one_figure_match() {
    let sizes = |body| {
        scene_of(&parsed(body)).shapes.iter().map(|s| (s.size(), s.is_circle())).collect::<Vec<_>>()
    };
    assert_eq!(sizes("s1 -> s2\n s2 {a}"), [(point(48.0, 48.0), true); 2]);
    assert_eq!(sizes("go -> ready"), [(point(60.0, 60.0), true); 2]);
    let boxes = sizes("go -> waiting\n waiting -> finished");
    assert!(boxes.iter().all(|&size| size == (boxes[0].0, false)));
}

#[test]
fn only_states_that_no_initial_one_reaches_fade() {
    let reachable =
        |body| scene_of(&parsed(body)).shapes.iter().map(|s| s.reachable).collect::<Vec<_>>();
    assert_eq!(reachable("init a\n a -> b\n b\n c -> a"), [true, true, false]);
    assert_eq!(reachable("a -> b\n b\n c -> a"), [true; 3]);
}

#[test]
fn moving_a_state_changes_few_edges() {
    let mut rng = Rng::with_seed(4);
    let figure =
        figure_of(200, (0..400).map(|edge| (edge / 2, (edge / 2 + rng.usize(..45)) % 200)));
    let mut centres: Vec<Point> =
        (0..200).map(|i| point(f64::from(i % 20), f64::from(i / 20)) * 110.0).collect();
    let before = Scene::new(&figure, &centres);
    centres[90] = centres[90] + point(9.0, 7.0);
    let after = Scene::new(&figure, &centres);
    let changes_course = |(old, new): &(&Arrow, &Arrow)| {
        old.curves.len() != new.curves.len()
            || old.curves[0].at(0.5).distance(new.curves[0].at(0.5)) > 3.0
    };
    assert!(before.edges.iter().zip(&after.edges).filter(changes_course).count() <= 30);
    let neighbours = figure.neighbours();
    let [old, new] = [&before, &after].map(|it| Router::new(&figure, &it.shapes, &neighbours));
    let is_rerouted = |&edge: &(_, _)| edge.0 != edge.1 && old.arrow(edge) != new.arrow(edge);
    let rerouted: Vec<_> = figure.edges().filter(is_rerouted).collect();
    assert!((2..=30).contains(&rerouted.len()), "{rerouted:?}");
    // Another edge may change only by making room on a rim that it shares with one of those.
    let is_touched = |state| rerouted.iter().any(|&(from, to)| from == state || to == state);
    for (old, new) in before.edges.iter().zip(&after.edges) {
        assert!(old == new || is_touched(old.from) || is_touched(old.to), "{old:?}");
    }
}

#[test]
fn arrows_follow_a_dragged_state() {
    let figure = parsed("init a\n a @ 0,0 -> a, b\n b @ 200,0 -> c\n c @ 200,200");
    let mut scene = scene_of(&figure);
    scene.shift(&figure, &[(0, point(-90.0, 130.0))]);
    for edge in scene.edges.iter().chain(&scene.entries) {
        assert!(scene.shapes[edge.to].distance(edge.tip).abs() < 1.0);
    }
    assert!(scene.shapes[0].distance(scene.edges[1].start()).abs() < 1.0);
}

#[test]
fn states_on_top_of_each_other_or_far_away_still_give_finite_paths() {
    let mut rng = Rng::with_seed(5);
    for spread in [0.0, 1.0, 30.0, 90.0, 1e9].repeat(8) {
        let figure = random_figure(&mut rng, 6);
        let centres: Vec<Point> =
            figure.states.iter().map(|_| point(rng.f64(), -rng.f64()) * spread).collect();
        let scene = Scene::new(&figure, &centres);
        for edge in scene.edges.iter().chain(&scene.entries) {
            assert!(edge.samples(1e3).all(|at| at.length().is_finite()), "{edge:?}");
        }
    }
    assert_eq!(scene_of(&Figure::default()).shapes, []);
}

#[test]
fn paths_are_svg_path_data() {
    let scene = scene_of(&parsed("a @ 0,0 -> b\n b @ 100,0"));
    assert_eq!(scene.edges[0].line(), "M24,0L68.5,0");
    assert_eq!(scene.edges[0].head(), "M76,0L66,-4.4 67.8,0 66,4.4Z");
    assert_eq!(scene.edges[0].glide(&scene.shapes), "M0,0L24,0L68.5,0L76,0 100,0");
    let straight = Arrow::straight(0, 1, point(24.0, 0.0), point(76.0, 0.0));
    assert_eq!(straight.line(), scene.edges[0].line());
}

#[test]
fn a_part_of_a_kripke_structure_keeps_its_own_edges_and_the_variables_that_vary() {
    let text = r#"model K {
        init a
        a {same, n=1, m=5, msg="x y"} -> b, c
        b {same, n=2, m=5, msg=z} -> c
        c {same, n=3, m=5, msg=z, p} -> a
    }"#;
    let model = &document::parse(text).document.models[0];
    let model = document::build_model(model, &Budget::unlimited(), &mut Vec::new()).unwrap();
    let kripke = model.listed().unwrap().clone();
    let mut figure = Figure::from_kripke(&kripke, "K", &[2, 0]);
    let mut expected = parsed("init a\n c {n=3, msg=z, p} -> a\n a {n=1, msg=\"x y\"} -> c");
    figure.states.iter_mut().chain(&mut expected.states).for_each(|state| state.labels.sort());
    assert_eq!(figure, expected);
}
