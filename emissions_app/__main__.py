from emissions_app.cli import run

run()
