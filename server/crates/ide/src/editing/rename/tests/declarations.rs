use super::check_lines;

#[test]
fn the_arguments_of_an_attribute_are_to_be_confirmed() {
    check_lines(
        "// A.aplc\n:Class A\n:Attribute Sys.why (why,'!') 1\n$0why←'old'\n:EndClass",
        &[
            ":Class A ¶ :Attribute Sys.why (?New,'!') 1 ¶ New←'old' ¶ :EndClass",
            "`:Attribute` on line 2 has `why`, which may be this one.",
        ],
    );
    check_lines(
        "// F.aplf\nF $0x\n:Signature F Int32 x\n:Attribute Obsolete x",
        &[
            "F New ¶ :Signature F Int32 x ¶ :Attribute Obsolete ?New",
            "`:Attribute` on line 3 has `x`, which may be this one.",
        ],
    );
}

#[test]
fn a_signature_and_a_type_are_to_be_confirmed() {
    check_lines(
        "// A.aplc\n:Class A\n∇r←$0Add y\n:Signature Int32←Add Int32\n∇\n:EndClass",
        &[
            ":Class A ¶ ∇r←New y ¶ :Signature Int32←?New Int32 ¶ ∇ ¶ :EndClass",
            "`:Signature` on line 3 has `Add`, which may be this one.",
        ],
    );
    check_lines(
        "// a.dyalog\n:Class $0Node\n:Using Node\n:Field Public Node next\n:EndClass",
        &[
            ":Class New ¶ :Using Node ¶ :Field Public ?New next ¶ :EndClass",
            "`:Field` on line 3 has `Node`, which may be this one.",
        ],
    );
}

#[test]
fn a_closing_word_follows_its_opening_word() {
    check_lines(
        "// a.dyalog\n:Class $0A\n:Namespace B\n:Class A\n:EndClass A\n:EndNamespace\n:EndClass A",
        &[":Class New ¶ :Namespace B ¶ :Class A ¶ :EndClass A ¶ :EndNamespace ¶ :EndClass New"],
    );
}

#[test]
fn triggers_and_interfaces_are_followed() {
    check_lines(
        "// A.aplc\n:Class A\n:Field $0n\n∇T a\n:Implements Trigger m,n\n∇\n:EndClass",
        &[":Class A ¶ :Field New ¶ ∇T a ¶ :Implements Trigger m,New ¶ ∇ ¶ :EndClass"],
    );
    check_lines(
        "// I.apli\n:Interface I\n∇$0Go\n∇\n:EndInterface\n// A.aplc\n:Class A : ,I\n∇Run\n:Implements Method I.Go\n∇\n:EndClass",
        &[
            ":Interface I ¶ ∇New ¶ ∇ ¶ :EndInterface",
            "A.aplc: :Class A : ,I ¶ ∇Run ¶ :Implements Method I.?New ¶ ∇ ¶ :EndClass",
            "Only running the code would tell whether `Go` on line 3 of A.aplc is this one.",
        ],
    );
}
