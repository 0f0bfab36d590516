"""Why a project cannot be planned, and which changes to the fleet would let it be."""
