import planner


def test_no_released_name_goes_away():
    released = (
        "Call InputError Plan Search Terminal check make_problem read_schedule read_terminal solve"
    )

    assert all(callable(getattr(planner, name)) for name in released.split())
    assert set(planner.__all__) >= set(released.split())
