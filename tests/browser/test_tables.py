import mfbp


def enter_table(visitor, row):
    grid = visitor.page.locator('[data-testid="stDataFrame"] canvas').first
    grid.scroll_into_view_if_needed()
    box = grid.bounding_box()
    visitor.page.mouse.click(box["x"] + 80, box["y"] + 15 + 35 * row)
    return visitor.settle().page.keyboard


def overwrite(visitor, text):
    if not visitor.page.locator("#portal textarea").count():
        visitor.page.keyboard.press("Enter")
    visitor.page.locator("#portal textarea").fill(text)
    visitor.page.keyboard.press("Tab")
    return visitor.settle()


def test_the_table_and_pasting_edit_the_same_network(visit):
    visitor = visit("network").press("First steps")
    keyboard = enter_table(visitor, 1)
    for key in ("ArrowRight", "ArrowRight"):
        keyboard.press(key, delay=100)
    for value in ("60", "50"):  # the cursor stays in the table from one edit to the next
        keyboard.press("Enter")
        visitor.page.locator("#portal textarea").fill(value)
        keyboard.press("Enter")
        visitor.settle()
    captions = "view => view.edges.get({order: 'id'}).map(edge => edge.caption)"
    assert visitor.graph(captions)[:2] == ["60 (4)", "50 (3)"]

    visitor.press("its capacity").tab("Paste links")
    visitor.page.get_by_role("textbox", name="One link a line").fill("s, x, 3\nx, t, 2.5, 4")
    visitor.press("Add these links").sees("Added 2 links")
    assert visitor.graph(captions)[-3:] == ["5 (5)", "3 (1)", "2.5 (4)"]
    study = mfbp.read_study(visitor.press("Save").download("Download"))
    assert (study.network.link_count, study.question.target) == (9, "4")
    visitor.page.get_by_text("DIMACS", exact=True).click()
    visitor.sees("DIMACS cannot hold: costs", ".mfbp-message")


def test_a_row_typed_into_the_table_adds_a_link_and_a_bad_cell_holds_up_nothing(visit):
    visitor = visit("network").press("First steps")
    keyboard = enter_table(visitor, 1)
    for _ in range(2):
        keyboard.press("ArrowRight", delay=100)
    overwrite(visitor, "abc").sees("Not applied to s → a (link 1): the capacity is not a number")
    enter_table(visitor, 8)
    for text in ("s", "new", "9"):
        overwrite(visitor, text)
    visitor.sees("7 nodes, 8 one-way links")


def test_the_keyboard_goes_on_after_a_deleted_row_and_a_bad_cell(visit):
    visitor = visit("network").press("First steps")
    keyboard = enter_table(visitor, 1)
    for key in ("Shift+Space", "Delete", "ArrowDown", "Home", "Tab", "Tab"):
        keyboard.press(key)
        visitor.settle()
    visitor.sees("6 nodes, 6 one-way links")
    overwrite(overwrite(visitor, "99"), "x").sees("the cost is not a number")
    captions = visitor.graph("view => view.edges.get().map(edge => edge.caption)")
    assert [caption[:2] for caption in captions].count("99") == 1


def test_the_nodes_table_renames_and_prices_a_node(visit):
    visitor = visit("network").press("First steps").go("What-if").click("n:a")
    keyboard = enter_table(visitor.go("Network").tab("Nodes"), 2)
    overwrite(visitor, "Bonn")
    keyboard.press("Tab", delay=100)
    overwrite(visitor, "7")
    network = mfbp.read(visitor.press("Save").download("Download"))
    assert (network.nodes[1], network.node_risk("Bonn").cost) == ("Bonn", 7)
    visitor.page.keyboard.press("Escape")
    visitor.go("What-if").sees("Now: node Bonn failed")


def test_a_mistyped_node_is_announced(visit):
    visitor = visit("network").upload(("net.csv", b"from,to,capacity\nParis,Lyon,4\nLyon,Milan,3"))
    enter_table(visitor, 2)
    overwrite(visitor, "Lyom").sees("This made a new node, “Lyom”. Did you mean “Lyon”?")


def test_demands_are_imported_and_edited(visit):
    visitor = visit("network").press("First steps").tab("Demands").sees("no demands yet")
    file = {"name": "tm.csv", "mimeType": "text/csv", "buffer": b",s,a,t\ns,,2,5\na,,,1\nt,,,"}
    visitor.page.locator("input[type=file]").set_input_files(file)
    visitor.sees("Imported 3 demands").sees("3 demands, 8 in all").settle()
    enter_table(visitor, 1)
    overwrite(visitor, "nowhere").sees("Not applied to demand 1: the node “nowhere” is not in")
    enter_table(visitor, 4)
    for text in ("b", "t", "4"):
        overwrite(visitor, text)
    visitor.sees("4 demands, 12 in all")
