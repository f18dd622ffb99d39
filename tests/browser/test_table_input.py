from playwright.sync_api import expect

SHOW = "import relwidgets as rw\nbench = rw.explorers.life_workbench()\nbench"


def test_upload_settle_pick_and_paste(lab):
    with lab.open(lab.write(SHOW)) as notebook:
        notebook.run_cell(0)
        explorer = notebook.explorer(0).settle()
        control, numbers = explorer.control("data"), explorer.root.locator(".rw-numbers")
        content = "Prüfung\n\n<b>km</b>;Status\n6.700;F\n6.950;S\n9.120;F\n12.200;S\n13.150;F\n"
        file = {"name": "test.csv", "mimeType": "text/csv", "buffer": content.encode("utf-16")}
        control.locator("input[type=file]").set_input_files(file)
        expect(explorer.root.locator(".rw-error")).to_contain_text("decimal=")
        control.get_by_label("decimal", exact=True).select_option(",")
        expect(numbers).to_contain_text("3 of 5")
        expect(control).to_contain_text("“F” = failure, “S” = survivor")
        expect(control.get_by_label("Time", exact=True)).to_have_value("<b>km</b>")
        explorer.click("Swap")
        expect(numbers).to_contain_text("2 of 5")
        control.get_by_label("Status", exact=True).select_option("(none)")
        expect(numbers).to_contain_text("5 of 5")
        explorer.click("Paste…")
        control.get_by_label("Pasted table").fill("12, 15.5, 21, 30")
        explorer.click("Apply")
        expect(numbers).to_contain_text("4 of 4")
        assert explorer.settle().layout_faults() == notebook.errors == []
