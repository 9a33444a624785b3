"""A sweep on a Dask cluster. Each task sweeps a share of the values, and the model travels by
pickle. For more machines than this one, give Client the address of their scheduler."""

import numpy as np
from dask.distributed import Client, LocalCluster
from numpy.typing import NDArray

import odelet

EPIDEMIC = odelet.Model("""
    dS/dt = -beta*S*I
    dI/dt = beta*S*I - recovery*I
    beta = 0.3; recovery = 0.1
    S(0) = 0.999; I(0) = 0.001
""")
DAYS = np.arange(201)


def on_cluster(contacts: NDArray[np.float64]) -> NDArray[np.float64]:
    """The infected share on each day, for each rate of contact."""
    with (
        LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        tasks = [
            client.submit(
                odelet.sweep, EPIDEMIC, (0, 200), t_eval=DAYS, constants={"beta": share}, threads=1
            )
            for share in np.array_split(contacts, 8)
        ]
        return np.concatenate([result.y[:, 1] for result in client.gather(tasks)])


if __name__ == "__main__":
    rates = np.linspace(0.2, 0.6, 1001)
    for rate, infected in list(zip(rates, on_cluster(rates), strict=True))[::250]:
        print(f"beta = {rate:.1f}: a peak of {infected.max():.1%} on day {infected.argmax()}")
