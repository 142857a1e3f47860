package org.isupgw.console.monitor;

import static org.isupgw.console.monitor.Severity.CRITICAL;
import static org.isupgw.console.monitor.Severity.MAJOR;
import static org.isupgw.console.monitor.Severity.MINOR;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.isupgw.call.isup.Points;
import org.isupgw.call.isup.Trunk;
import org.isupgw.call.maintenance.CicRanges;
import org.isupgw.call.overload.Shortage;
import org.isupgw.config.PairConfig;
import org.isupgw.console.monitor.Status.LinkView;
import org.isupgw.console.monitor.Status.MediaGatewayView;
import org.isupgw.console.monitor.Status.PeerView;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.db.StoreStatus;
import org.isupgw.isup.circuit.Notice;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sigtran.Destination;
import org.isupgw.ssp.net.Scps;

/**
 * Looks for what is wrong now, and makes the alarms agree with that. As they follow states and not
 * events, none is left standing when its subject leaves the configuration. On the call loop.
 */
final class Faults {
  /** The time that links, media gateways and peers get to come up after a start. */
  static final Duration GRACE = Duration.ofSeconds(30);

  /** How long the alarm for something that just happens stands after the last time. */
  static final Duration LINGER = Duration.ofMinutes(5);

  static final long LARGE_BACKLOG = 10_000;

  /** A counter, and when it was last seen to rise. */
  private record Rise(long count, long nanos) {}

  private final Survey survey;
  private final Alarms alarms;
  private final Scheduler clock;
  private final Counters counters;
  private final Optional<PairFaults> ofPair;
  private final Map<String, Rise> rises = new HashMap<>();
  private long started;

  /** What has been down without a break since the start. */
  private final Set<String> excused = new HashSet<>();

  Faults(Survey survey, Alarms alarms, Environment environment) {
    this.survey = survey;
    this.alarms = alarms;
    clock = environment.scheduler();
    counters = environment.counters();
    ofPair = survey.pair().map(first -> new PairFaults(first, environment));
    beginGrace();
    // What was counted under an earlier monitor of this process is no news.
    addRecordFaults(new ArrayList<>());
    addCallFaults(new ArrayList<>());
    rises.replaceAll((counter, rise) -> new Rise(rise.count(), started - LINGER.toNanos()));
  }

  void check() {
    Optional<PairStatus> pair = survey.pair();
    boolean standsBy = pair.filter(PairStatus::standsBy).isPresent();
    List<Fault> found = standsBy ? new ArrayList<>() : outages();
    backlog().ifPresent(found::add);
    addRecordFaults(found);
    if (!standsBy) {
      addCircuitFaults(found);
      addCallFaults(found);
    }
    Duration lease = survey.config().pair().map(PairConfig::lease).orElse(PairConfig.LEASE);
    pair.ifPresent(status -> found.addAll(ofPair.orElseThrow().find(status, lease)));
    if (standsBy) {
      // Nothing is open yet, and the start of all that is the takeover.
      beginGrace();
    } else {
      boolean starting = clock.nanos() - started < GRACE.toNanos();
      excused.retainAll(starting ? found.stream().map(Fault::key).toList() : List.of());
      found.removeIf(fault -> excused.contains(fault.key()));
    }
    alarms.agreeWith(found);
  }

  private void beginGrace() {
    started = clock.nanos();
    excused.clear();
    outages().forEach(fault -> excused.add(fault.key()));
    backlog().map(Fault::key).filter(key -> !alarms.stands(key)).ifPresent(excused::add);
  }

  private void addCallFaults(List<Fault> found) {
    if (roseLately("in.defaults", survey.ssp().defaults())) {
      String text = "An SCP has failed to instruct a call. The log and the record say how.";
      found.add(new Fault("in-default", MINOR, "IN", text));
    }
    if (roseLately("overload.shed_media", survey.core().overload().media().shed())) {
      String text = "New calls were refused for a media gateway's backlog. The log names it.";
      found.add(new Fault("media-overload", MINOR, "gateway", text));
    }
    if (roseLately("sip.cut_off", counters.named("sip.cut_off").get())) {
      String text = "SIP connections were closed at a limit. The log says whose, and why.";
      found.add(new Fault("sip-connections", MINOR, "gateway", text));
    }
    int level = survey.core().isup().overload();
    if (level > 0) {
      String why =
          survey.core().overload().present().map(Shortage::reason).orElse("it is overloaded");
      String text = "New calls are refused, with congestion level " + level + ", as " + why + ".";
      found.add(new Fault("overload", MAJOR, "gateway", text));
    }
  }

  /** The faults that every start begins with. */
  private List<Fault> outages() {
    List<Fault> found = new ArrayList<>();
    if (!survey.core().isup().hasCircuitInService()) {
      found.add(new Fault("no-service", CRITICAL, "gateway", "No circuit is in service."));
    }
    for (LinkView link : survey.links()) {
      if (!link.up()) {
        // A link that is up but inactive may just be the standby.
        Severity severity = link.state().equals("inactive") ? MINOR : MAJOR;
        found.add(of("link", "link", link.name(), severity, "is not active: " + link.detail()));
      }
    }
    for (Destination far : survey.unreachable()) {
      String name = survey.core().isup().relations().describe(far);
      String key = "point-code:" + far.pointCode() + networkInKey(far);
      found.add(
          new Fault(key, MAJOR, "point code " + name, "Point code " + name + " is out of reach."));
    }
    for (Scps.Status scp : survey.scps()) {
      scp.fault()
          .map(why -> of("scp", "SCP", scp.name(), MAJOR, "is out of reach: " + why))
          .ifPresent(found::add);
    }
    addMediaFaults(found);
    for (PeerView peer : survey.peers(Map.of())) {
      if (!peer.up()) {
        String why =
            peer.state().equals("down")
                ? "is down: it fails its OPTIONS probes"
                : "has no address: its name is not resolved";
        found.add(of("peer", "SIP peer", peer.name(), MAJOR, why));
      } else if (peer.state().equals(PeerViews.SUSPECT)) {
        found.add(
            of("peer", "SIP peer", peer.name(), MAJOR, "is suspect: calls to it get no response"));
      } else if (peer.count(PeerViews.SUSPECT) > 0) {
        found.add(
            of(
                "peer",
                "SIP peer",
                peer.name(),
                MINOR,
                "is suspect at some of its addresses: calls to them get no response"));
      }
    }
    return found;
  }

  private String networkInKey(Destination far) {
    return survey.config().networks().stream()
        .filter(network -> !network.isDefault() && Points.of(network).equals(far.own()))
        .map(network -> "@" + network.name())
        .findFirst()
        .orElse("");
  }

  private Optional<Fault> backlog() {
    long backlog = survey.sources().store().get().backlog();
    return backlog >= (alarms.stands("backlog") ? LARGE_BACKLOG / 2 : LARGE_BACKLOG)
        ? Optional.of(ofRecords("backlog", MINOR, backlog + " call records wait for the database."))
        : Optional.empty();
  }

  private void addMediaFaults(List<Fault> found) {
    for (MediaGatewayView media : survey.mediaGateways()) {
      String what = "media gateway";
      if (!media.up()) {
        String says = "is " + media.state() + ": " + media.detail();
        found.add(of("media-gateway", what, media.name(), MAJOR, says));
      } else if (media.detail() != null) {
        found.add(of("spans", what, media.name(), MAJOR, "is up, but " + media.detail()));
      }
    }
  }

  private void addRecordFaults(List<Fault> found) {
    StoreStatus store = survey.sources().store().get();
    String problem = store.problem();
    if (!store.accepting()) {
      found.add(ofRecords("journal", CRITICAL, "New calls are refused. " + problem));
    } else if (problem != null) {
      found.add(ofRecords("database", MAJOR, problem));
    }
    if (store.damaged() > 0) {
      String text = "The journal is damaged, and records may lack. Places: " + store.damaged();
      found.add(ofRecords("journal-damaged", MAJOR, text + "."));
    }
    if (roseLately("records.refused", store.refused())) {
      String text = "The journal could not take records. Since the start: " + store.refused();
      found.add(ofRecords("records-refused", CRITICAL, text + "."));
    }
  }

  private void addCircuitFaults(List<Fault> found) {
    for (Trunk trunk : survey.core().isup().trunks()) {
      Map<Notice.Kind, List<Notice>> byKind = new LinkedHashMap<>();
      for (Notice notice : trunk.group().alarms()) {
        byKind.computeIfAbsent(notice.kind(), kind -> new ArrayList<>()).add(notice);
      }
      byKind.values().forEach(notices -> found.add(ofCircuits(trunk.group().name(), notices)));
    }
    Map<String, Long> counts = survey.core().isup().counters();
    if (roseLately("continuity", counts.getOrDefault("isup.continuity_failures", 0L))) {
      String text = "A continuity check has failed. The log names the circuit.";
      found.add(new Fault("continuity-failed", MINOR, "ISUP", text));
    }
    if (roseLately("unknown CIC", counts.getOrDefault("isup.unknown_cic", 0L))) {
      String text = "An exchange uses a CIC that is not configured. The log names it.";
      found.add(new Fault("unknown-cic", MINOR, "ISUP", text));
    }
  }

  private boolean roseLately(String counter, long count) {
    Rise last = rises.get(counter);
    if (count > (last == null ? 0 : last.count())) {
      rises.put(counter, new Rise(count, clock.nanos()));
      return true;
    }
    if (last != null && count < last.count()) {
      // The counts of an exchange leave the sum with its last trunk group.
      rises.put(counter, new Rise(count, last.nanos()));
    }
    return last != null && clock.nanos() - last.nanos() < LINGER.toNanos();
  }

  /** One alarm for all notices of a kind in a trunk group. */
  private static Fault ofCircuits(String group, List<Notice> notices) {
    Notice first = notices.get(0);
    String text = "Trunk group " + group + ": " + first.text();
    if (notices.size() > 1) {
      text +=
          "; likewise at CIC "
              + CicRanges.format(notices.stream().skip(1).map(Notice::cic).toList());
    }
    Severity severity =
        switch (first.kind()) {
          case RESET_UNACKNOWLEDGED, CIRCUITS_UNAVAILABLE, USER_PART_UNAVAILABLE -> MAJOR;
          default -> MINOR;
        };
    String kind = first.kind().name().toLowerCase(Locale.ROOT).replace('_', '-');
    return new Fault(kind + ":" + group, severity, "trunk group " + group, text + ".");
  }

  private static Fault ofRecords(String key, Severity severity, String text) {
    return new Fault(key, severity, "call records", text);
  }

  private static Fault of(String kind, String what, String name, Severity severity, String says) {
    String source = what + " " + name;
    String sentence = Character.toUpperCase(source.charAt(0)) + source.substring(1) + " " + says;
    return new Fault(kind + ":" + name, severity, source, sentence + ".");
  }
}
