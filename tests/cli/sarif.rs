//! `--output-format sarif`. `.ci/sarif` holds it to the standard's schema.

use expect_test::expect;
use serde_json::{Value, json};

use crate::folder::Folder;

#[test]
fn a_log_has_each_diagnostic_with_its_rule() {
    let folder = Folder::with(&[("é [1]/a#.apl", "'😀' [1 2 ⋄ 3]\nf←{\n")]);
    let run = folder.run("check --output-format sarif . missing.apla");
    assert_eq!(run.status, Some(2));
    let log: Value = run.text().parse().unwrap();
    let run = &log["runs"][0];
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);
    expect![[r#"
        [
          {
            "level": "warning",
            "locations": [
              {
                "physicalLocation": {
                  "artifactLocation": {
                    "uri": "%C3%A9%20%5B1%5D/a%23.apl",
                    "uriBaseId": "%SRCROOT%"
                  },
                  "region": {
                    "endColumn": 13,
                    "endLine": 1,
                    "startColumn": 12,
                    "startLine": 1
                  }
                }
              }
            ],
            "message": {
              "text": "this row has 1 number where the longest has 2, so it is padded with zeros: write them out if that is meant"
            },
            "relatedLocations": [
              {
                "message": {
                  "text": "the longest row"
                },
                "physicalLocation": {
                  "artifactLocation": {
                    "uri": "%C3%A9%20%5B1%5D/a%23.apl",
                    "uriBaseId": "%SRCROOT%"
                  },
                  "region": {
                    "endColumn": 9,
                    "endLine": 1,
                    "startColumn": 6,
                    "startLine": 1
                  }
                }
              }
            ],
            "ruleId": "short-row",
            "ruleIndex": 1
          },
          {
            "level": "error",
            "locations": [
              {
                "physicalLocation": {
                  "artifactLocation": {
                    "uri": "%C3%A9%20%5B1%5D/a%23.apl",
                    "uriBaseId": "%SRCROOT%"
                  },
                  "region": {
                    "endColumn": 4,
                    "endLine": 2,
                    "startColumn": 3,
                    "startLine": 2
                  }
                }
              }
            ],
            "message": {
              "text": "this `{{` is never closed: add `}}`"
            },
            "relatedLocations": [
              {
                "message": {
                  "text": "it seems to end here"
                },
                "physicalLocation": {
                  "artifactLocation": {
                    "uri": "%C3%A9%20%5B1%5D/a%23.apl",
                    "uriBaseId": "%SRCROOT%"
                  },
                  "region": {
                    "endColumn": 4,
                    "endLine": 2,
                    "startColumn": 4,
                    "startLine": 2
                  }
                }
              }
            ],
            "ruleId": "unclosed-bracket",
            "ruleIndex": 0
          }
        ]"#]].assert_eq(&format!("{:#}", run["results"]));
    for result in run["results"].as_array().unwrap() {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
        let explained = folder.run(&format!("explain {}", rule["id"].as_str().unwrap()));
        let help = rule["help"]["markdown"].as_str().unwrap();
        assert!(explained.text().ends_with(&help.replace("{{", "{")));
    }
}

#[test]
fn a_clean_run_has_no_results() {
    let run = Folder::with(&[("a.apla", "1")]).run("check --output-format sarif");
    let log: Value = run.text().parse().unwrap();
    assert_eq!(
        (run.status, &log["runs"][0]["results"]),
        (Some(0), &json!([]))
    );
}
