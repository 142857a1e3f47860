package org.isupgw.console.monitor;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.isupgw.console.pair.Pair;
import org.isupgw.db.StoreStatus;
import org.isupgw.media.MediaGateway;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.LinkStatus;

/**
 * What the monitor reads outside the core. Each is asked on the call loop, so none may block.
 *
 * @param started when the process did, which may have had other monitors before
 * @param unreachable the point codes without a route
 * @param mediaGateways by name
 * @param mediaFaults why a media gateway is down or silent, by name, for those that are
 */
public record Sources(
    Instant started,
    Supplier<List<LinkStatus>> links,
    Supplier<List<Destination>> unreachable,
    Supplier<Map<String, MediaGateway>> mediaGateways,
    Supplier<Map<String, String>> mediaFaults,
    Supplier<StoreStatus> store,
    Optional<Pair> pair) {}
