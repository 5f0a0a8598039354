from typing import Any

from celery import shared_task

from dispersion import jobs
from dispersion.models import CELL_TYPE, Calculation, GridBlock
from dispersion.services import cancel_calculation
from dispersion.stages import StageProgress


@shared_task(name=Calculation.task_name)
def calculate(calculation_id: int) -> None:
    from dispersion import calculation as engine

    def work(calculation: Calculation, progress: StageProgress) -> dict[str, Any]:
        return {"result_json": engine.calculate(calculation.document, progress).model_dump_json()}

    if not jobs.run(Calculation, calculation_id, work):
        _give_up_if_failed(pk=calculation_id)


@shared_task(name=GridBlock.task_name)
def calculate_block(block_id: int) -> None:
    from dispersion import calculation as engine

    def work(block: GridBlock, progress: StageProgress) -> dict[str, Any]:
        totals = engine.calculate_cells(block.calculation.document, slice(block.start, block.end), progress)
        return {"totals": totals.astype(CELL_TYPE).tobytes()}

    if not jobs.run(GridBlock, block_id, work):
        _give_up_if_failed(blocks=block_id)


def _give_up_if_failed(**which: int) -> None:
    """One failed part makes the others useless."""
    for calculation in Calculation.objects.filter(**which):
        if calculation.state.status == jobs.Status.FAILED:
            cancel_calculation(calculation)
