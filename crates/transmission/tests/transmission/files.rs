use crate::{BASE, base};
use undercount_transmission::{Model, Scenario, Venue};

#[test]
fn each_fault_gets_its_line_and_its_cure() {
    let cases = [
        ("per_act_risk", "per_act_rsk", 3, "did you mean hiv.per_act_risk?"),
        ("[groups]", "[group]", 8, "did you mean groups?"),
        ("share = 0.706", "share = 0.5", 9, "sum to 0.794"),
        ("condom_use = 0.75", "condom_use = 75", 8, "write 0.75"),
        ("condom_use = 0.75", "condom_use = \"75%\"", 8, "no quotes"),
        ("condom_use = 0.75", "condom_use = nan", 8, "from 0 to 1"),
        ("condom_use = 0.80, ", "", 9, "groups.others.condom_use is missing"),
        ("multiplier = 3", "multiplier = 300", 4, "above 1"),
        ("multiplier = 3", "multiplier = 3, multiplier_self = 2", 4, "second time"),
        ("population = 11646", "population = 11,646", 2, "not valid TOML"),
        ("population = 11646", "version = 2\nnew_key = 1", 2, "later undercount"),
        ("[groups]", "ranges.population = [9, 1]\n[groups]", 7, "the lower first"),
        ("[groups]", "policies.a.set.populaton = 9\n[groups]", 7, "did you mean population?"),
        ("[groups]", "mixing.open = [[1, 0]]\n[groups]", 7, "2 rows of 2"),
        ("[groups]", "stages.acute_multiplier = 9\n[groups]", 7, "needs stages.acute_duration"),
    ];
    for (old, new, line, says) in cases {
        let error = Scenario::from_toml(&BASE.replace(old, new)).unwrap_err();
        assert!(error.to_string().contains(says) && error.line() == Some(line), "{new}: {error:?}");
    }
}

#[test]
fn policies_keep_their_order_and_their_changes() {
    let scenario =
        base("[policies.b]\nclosed = true\n[policies.a]\nset.groups.patrons.condom_use = 0.9");
    let found: Vec<_> = scenario
        .policies()
        .iter()
        .map(|policy| (policy.name.as_str(), policy.venue, policy.changes.clone()))
        .collect();
    assert_eq!(
        found,
        [
            ("b", Venue::Closed, vec![]),
            ("a", Venue::Open, vec![("groups.patrons.condom_use".into(), 0.9)])
        ]
    );
}

#[test]
fn no_edit_of_a_file_panics() {
    let pieces = ["", "\n", "[", "]", "{", "\"", ".", "=", "-", "9e99", "é", "[groups.x]\n", "[]"];
    let (mut read, mut refused) = (0, 0);
    for at in (0..BASE.len()).step_by(3) {
        for piece in pieces {
            match Scenario::from_toml(&[&BASE[..at], piece, &BASE[at + 1..]].concat()) {
                Ok(scenario) => {
                    read += u32::from(
                        Model::new()
                            .evaluate(&scenario, Venue::Open)
                            .unwrap()
                            .new_infections
                            .is_finite(),
                    )
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(read > 100 && refused > 100);
}
