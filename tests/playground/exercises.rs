//! The exercises, which check themselves.

use pretty_assertions::assert_eq;

use crate::page::Page;

#[test]
#[ignore = "needs a built playground"]
fn each_exercise_starts_unsolved_and_its_solution_solves_it() {
    let page = Page::with(&[]);
    let exercises = page.count("#exercises option") - 1;
    assert!(exercises >= 12);
    page.click("#exercises [value=first-tag]");
    for number in 1..=exercises {
        let title = page.browser.text("#exercise h2");
        assert!(title.starts_with(&format!("{number}. ")), "{title}");
        assert_eq!(page.count(".solved"), 0, "{title}");
        page.write(&page.browser.text(".solution"));
        assert_eq!(
            (page.count(".solved"), page.count("#exercise li:not(.met)")),
            (1, 0),
            "{title}"
        );
        if number < exercises {
            page.click(".onward");
        }
    }
    // The ticks outlast the page.
    page.open(&[]);
    assert_eq!(page.browser.text("#exercises").matches('✓').count() as u64, exercises);
    page.assert_quiet();
}

#[test]
#[ignore = "needs a built playground"]
fn an_answer_is_judged_by_what_it_means() {
    let parts = ["title", "dish", "drink", "note"].map(|it| format!("<!ELEMENT {it} (#PCDATA)>"));
    let model = |model: &str| format!("<!ELEMENT menu {model}>{}", parts.concat());
    let page = Page::with(&[]);
    for (exercise, answer, is_solved) in [
        ("first-tag", "<hello>Hello</hello>", false),
        ("escaping", "<test><![CDATA[a < b && b > c]]></test>", true),
        ("escaping", "<test>a b</test>", false),
        ("content-models", &model("(title, (drink | dish), (dish | drink)*, note?)"), true),
        ("content-models", &model("(title, (dish | drink)*, note?)"), false),
        ("parameter-entities", "<!DOCTYPE menu [<!ELEMENT menu EMPTY>]><menu/>", false),
        ("read-twice", "<note>Half price if age &#60; 12</note>", false),
    ] {
        page.open(&[("exercise", exercise)]);
        page.write(answer);
        assert_eq!(page.count(".solved") == 1, is_solved, "{answer}");
    }
    page.assert_quiet();
}
