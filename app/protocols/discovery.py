"""Announce the Wyoming port by zeroconf, so that Home Assistant finds it."""

import logging
import re
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from ipaddress import ip_address

from phrasing.errors import SetupError

SERVICE_TYPE = "_wyoming._tcp.local."

log = logging.getLogger("virgule")


@asynccontextmanager
async def announcing(host: str, port: int) -> AsyncIterator[None]:
    """Announce on the interfaces that the server listens on, and on no others."""
    from zeroconf import Error, ServiceInfo
    from zeroconf.asyncio import AsyncZeroconf

    addresses = _reachable_addresses() if ip_address(host).is_unspecified else [host]
    if all(ip_address(address).is_loopback for address in addresses):
        log.warning("Zeroconf reaches only this machine. To be found, listen on --host 0.0.0.0.")
    # Home Assistant knows a server by this name, so it must be the same at every start.
    name = f"virgule-{re.sub('[^a-z0-9]+', '-', socket.gethostname().lower())[:40]}-{port}"
    info = ServiceInfo(
        SERVICE_TYPE,
        f"{name}.{SERVICE_TYPE}",
        port=port,
        parsed_addresses=addresses,
        server=f"{name}.local.",
    )
    try:
        zeroconf = AsyncZeroconf(interfaces=addresses)
    except (OSError, RuntimeError) as error:
        raise SetupError(f"Zeroconf cannot use the network: {error}") from error
    try:
        try:
            await zeroconf.async_register_service(info, allow_name_change=True)
        except Error as error:
            raise SetupError(f"Zeroconf could not announce {name}: {error!r}") from error
        yield
    finally:
        await zeroconf.async_close()


def _reachable_addresses() -> list[str]:
    """This machine's IPv4 addresses. Docker's bridges come last, since clients try the first."""
    import psutil

    interfaces = sorted(
        psutil.net_if_addrs().items(), key=lambda each: each[0].startswith(("docker", "br-"))
    )
    found = [a.address for _, each in interfaces for a in each if a.family == socket.AF_INET]
    return [address for address in found if not ip_address(address).is_loopback] or found
