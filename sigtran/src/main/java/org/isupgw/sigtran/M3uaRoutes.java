package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.AFFECTED_POINT_CODE;
import static org.isupgw.sigtran.M3uaTag.CONGESTION_INDICATIONS;
import static org.isupgw.sigtran.M3uaTag.USER_CAUSE;

import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.isupgw.runtime.Timer;

/** What one M3UA peer says of the destinations behind it, and their audit (RFC 4666 4.5). */
final class M3uaRoutes {
  static final Duration T_AUDIT = Duration.ofSeconds(10);

  /** Keeps a message within the usual path MTU. */
  private static final int POINT_CODES_A_MESSAGE = 256;

  private final Wire wire;
  private final M3uaPeer peer;
  private final M3uaTraffic traffic;
  private final Router router;
  private final PeerRoutes known;

  M3uaRoutes(Wire wire, M3uaPeer peer, M3uaTraffic traffic, Router router) {
    this.wire = wire;
    this.peer = peer;
    this.traffic = traffic;
    this.router = router;
    known = new PeerRoutes(new Timer(wire.clock()), T_AUDIT, this::audit);
  }

  PeerRoutes known() {
    return known;
  }

  /** Takes DUNA, DAVA or DRST, and says whether it was news. */
  boolean mark(M3uaMessage message, RouteState state) {
    return known.mark(affected(message), state);
  }

  /** 3.4.4: the international method sends no level, and level 0 is no congestion. */
  void congestion(M3uaMessage scon) {
    if ((scon.word(CONGESTION_INDICATIONS).orElse(1) & 0xFF) != 0) {
      affected(scon).forEach(d -> router.user(d.own()).congested(d.pointCode()));
    }
  }

  void userPartUnavailable(M3uaMessage dupu) {
    long userCause = dupu.word(USER_CAUSE).orElseThrow();
    Unavailability cause = Unavailability.of((int) (userCause >>> 16));
    for (Destination d : affected(dupu)) {
      router.user(d.own()).userPartUnavailable(d.pointCode(), (int) (userCause & 0xFFFF), cause);
    }
  }

  /** An end point reaches only itself, as it is in the networks that the audit is about. */
  void answerAudit(M3uaMessage daud) {
    List<Destination> scope = traffic.scopeOf(daud);
    List<Spc> own =
        (scope.size() == wire.plan().destinations().size()
                ? wire.plan().points().stream()
                : scope.stream().map(Destination::own))
            .map(SignallingPoint::pointCode)
            .distinct()
            .toList();
    List<Long> asked = daud.words(AFFECTED_POINT_CODE);
    answer(
        M3uaType.DUNA,
        scope,
        asked.stream().filter(entry -> own.stream().noneMatch(pc -> covers(entry, pc))).toList());
    for (Spc pointCode : own) {
      if (asked.stream().anyMatch(entry -> covers(entry, pointCode))) {
        answer(
            M3uaType.DAVA,
            scope.stream().filter(d -> d.own().pointCode().equals(pointCode)).toList(),
            List.of((long) pointCode.value()));
      }
    }
  }

  private void answer(M3uaType type, List<Destination> scope, List<Long> entries) {
    send(scope.isEmpty() ? M3uaMessage.of(type) : traffic.addressed(type, scope.get(0)), entries);
  }

  /** One DAUD goes for each routing context and network appearance. */
  void audit(Collection<Destination> destinations) {
    for (List<Destination> alike :
        destinations.stream()
            .sorted()
            .collect(
                Collectors.groupingBy(
                    d -> List.of(traffic.contextOf(d), wire.plan().appearance(d).orElse(-1)),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values()) {
      send(
          traffic.addressed(M3uaType.DAUD, alike.get(0)),
          alike.stream().map(d -> (long) d.pointCode().value()).distinct().toList());
    }
  }

  private List<Destination> affected(M3uaMessage message) {
    List<Long> entries = message.words(AFFECTED_POINT_CODE);
    return traffic.scopeOf(message).stream()
        .filter(d -> entries.stream().anyMatch(entry -> covers(entry, d.pointCode())))
        .toList();
  }

  /** 3.4.1: the mask counts the low bits that do not matter; 14 or more means the whole network. */
  private static boolean covers(long entry, Spc pointCode) {
    long mask = entry >>> 24;
    return mask >= 14 || ((entry & 0xFFFFFF) ^ pointCode.value()) >>> mask == 0;
  }

  private void send(M3uaMessage start, List<Long> entries) {
    for (int at = 0; at < entries.size(); at += POINT_CODES_A_MESSAGE) {
      List<Long> part = entries.subList(at, Math.min(entries.size(), at + POINT_CODES_A_MESSAGE));
      peer.send(start.with(AFFECTED_POINT_CODE, part));
    }
  }
}
