package org.isupgw.console.monitor;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.instrumentation.jvm.ProcessMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.isupgw.config.NetworkConfig;
import org.isupgw.console.monitor.Status.MediaGatewayView;
import org.isupgw.console.monitor.Status.PeerView;
import org.isupgw.console.monitor.Status.TrunkGroupView;
import org.isupgw.console.pair.PairStatus;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.isupgw.db.StoreStatus;
import org.isupgw.sigtran.LinkStatus;
import org.isupgw.ssp.net.Scps;
import org.jspecify.annotations.Nullable;

/**
 * The gateway in Prometheus's text format. Every label value comes from the code or the
 * configuration, but for a cause, which has 128 values.
 */
final class Metrics {
  /** What the call loop hands over for one scrape. The rest is done off it. */
  record Reading(
      Status status,
      Traffic.Totals calls,
      List<LinkStatus> links,
      Map<NetworkConfig.Destination, Boolean> reachable,
      StoreStatus store,
      Map<String, Long> counters,
      Map<String, Long> ss7Counters,
      Map<String, Map<String, Long>> mediaCounters,
      List<Scps.Status> scps,
      int dialogues,
      int overload,
      List<Alarm> alarms) {}

  private final Supplier<Reading> readings;
  private @Nullable PrometheusRegistry jvm;

  Metrics(Supplier<Reading> readings) {
    this.readings = readings;
  }

  byte[] scrape() throws IOException {
    Reading reading = readings.get();
    Families out = new Families();
    node(reading, out);
    signalling(reading, out);
    scps(reading, out);
    reading.status().trunkGroups().forEach(group -> trunkGroup(group, reading, out));
    reading.status().peers().forEach(peer -> peer(peer, reading, out));
    reading.status().mediaGateways().forEach(media -> mediaGateway(media, reading, out));
    records(reading.store(), out);
    alarms(reading.alarms(), out);
    Optional.ofNullable(reading.status().pair()).ifPresent(pair -> pair(pair, out));

    List<MetricSnapshot> all = new ArrayList<>(out.snapshots());
    all.add(setupDelay(reading.calls()));
    jvm().scrape().forEach(all::add);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(all));
    return text.toByteArray();
  }

  /** Made at the first scrape, to keep JMX out of the start. */
  private synchronized PrometheusRegistry jvm() {
    if (jvm == null) {
      jvm = new PrometheusRegistry();
      JvmMemoryMetrics.builder().register(jvm);
      JvmGarbageCollectorMetrics.builder().register(jvm);
      ProcessMetrics.builder().register(jvm);
    }
    return jvm;
  }

  private static void node(Reading reading, Families out) {
    Status status = reading.status();
    out.gauge("build_info", "The version, as a label.", 1, "version", status.version());
    out.flag("healthy", "1 if calls can be carried.", status.healthy());
    out.gauge("congestion_level", "Our own overload: 0, 1 or 2.", reading.overload());
    // The library's thread metrics search for deadlocks, which stops every thread at each scrape.
    out.gauge("threads", "Live threads.", ManagementFactory.getThreadMXBean().getThreadCount());
    out.gauge("calls_in_progress", "Calls that have not ended.", status.callsInProgress());
    out.gauge(
        "draining", "What a reload has removed, and still has calls.", status.draining().size());
    Map<String, Long> counts = new TreeMap<>(reading.counters());
    counts.putAll(reading.ss7Counters());
    out.counter("calls_begun", "Calls that arrived.", counts.getOrDefault("calls.begun", 0L));
    counts.forEach(
        (name, count) -> {
          String[] parts = name.split("\\.", 2);
          if (parts.length == 2 && !parts[0].equals("calls")) {
            String help = "What a part of the gateway counts.";
            out.counter("events", help, count, "part", parts[0], "event", parts[1]);
          }
        });
    tally("", reading.calls().all(), out);
  }

  private static void signalling(Reading reading, Families out) {
    for (LinkStatus link : reading.links()) {
      boolean up = link.state() == LinkStatus.State.ACTIVE;
      out.flag("link_up", "1 if the link carries traffic.", up, "link", link.name());
      for (LinkStatus.Counter counter : LinkStatus.Counter.values()) {
        String[] labels = {"link", link.name(), "event", counter.label()};
        out.counter("link_events", "What a link counts.", link.count(counter), labels);
      }
    }
    reading.reachable().forEach((far, reachable) -> exchange(far, reachable, out));
  }

  private static void exchange(NetworkConfig.Destination far, boolean reachable, Families out) {
    String[] labels = {"point_code", Integer.toString(far.pointCode().value())};
    out.flag(
        "point_code_reachable",
        "1 if there is a route to the exchange.",
        reachable,
        far.network().isDefault() ? labels : with(labels, "network", far.network().name()));
  }

  private static void scps(Reading reading, Families out) {
    for (Scps.Status scp : reading.scps()) {
      String help = "1 if dialogues with the SCP can begin.";
      out.flag("scp_reachable", help, scp.fault().isEmpty(), "scp", scp.name());
    }
    if (!reading.scps().isEmpty()) {
      out.gauge("dialogues_open", "TCAP dialogues that have not ended.", reading.dialogues());
    }
  }

  private static void trunkGroup(TrunkGroupView group, Reading reading, Families out) {
    String name = group.name();
    Map.of(
            "idle", group.idle(),
            "busy", group.busy(),
            "blocked", group.blocked(),
            "unavailable", group.unavailable())
        .forEach(
            (state, count) ->
                out.gauge(
                    "circuits", "Circuits by state.", count, "trunk_group", name, "state", state));
    neighbour("trunk_group", name, reading.calls(), out);
  }

  private static void peer(PeerView peer, Reading reading, Families out) {
    String[] labels = {"peer", peer.name()};
    out.flag("peer_up", "0 if the peer fails its probes or has no address.", peer.up(), labels);
    for (String state : List.of(PeerViews.UP, PeerViews.SUSPECT, PeerViews.HELD, PeerViews.DOWN)) {
      out.gauge(
          "peer_addresses",
          "The peer's addresses in each state.",
          peer.count(state),
          "peer",
          peer.name(),
          "state",
          state);
    }
    out.gauge("peer_calls_in_progress", "Calls to and from the peer.", peer.calls(), labels);
    neighbour("peer", peer.name(), reading.calls(), out);
  }

  private static void mediaGateway(MediaGatewayView media, Reading reading, Families out) {
    String[] labels = {"media_gateway", media.name()};
    out.flag("media_gateway_up", "1 if the media gateway is up.", media.up(), labels);
    reading
        .mediaCounters()
        .getOrDefault(media.name(), Map.of())
        .forEach(
            (event, count) ->
                out.counter(
                    "media_gateway_events",
                    "What a media gateway's driver counts.",
                    count,
                    with(labels, "event", event)));
  }

  private static void records(StoreStatus store, Families out) {
    out.gauge("records_backlog", "Call records not yet in the database.", store.backlog());
    out.flag("records_accepting", "1 if the journal takes call records.", store.accepting());
    out.counter("records_refused", "Call records that the journal refused.", store.refused());
    out.counter("journal_damages", "Places in the journal found damaged.", store.damaged());
  }

  private static void pair(PairStatus pair, Families out) {
    for (PairRole role : List.of(PairRole.ACTIVE, PairRole.TAKING_OVER, PairRole.STANDBY)) {
      String[] labels = {"member", pair.member(), "role", role.word()};
      out.flag("pair_role", "1 for the role that this member has.", role == pair.role(), labels);
    }
    out.gauge("pair_epoch", "Rises with each takeover.", pair.epoch());
    out.flag("pair_standby_ready", "1 if a standby could take over.", pair.unprotected() == null);
    out.gauge("pair_saved_calls", "The calls that the standby follows.", pair.savedCalls());
    String differs = "1 if the members' configurations differ.";
    out.flag("pair_configuration_differs", differs, !pair.differences().isEmpty());
    Long lag = pair.lagMs();
    if (lag != null) {
      out.seconds("pair_standby_lag", "The age of the standby's saved calls.", lag);
    }
    PairStatus.Switchover last = pair.lastSwitchover();
    if (last != null) {
      String name = "pair_last_switchover_";
      long time = Instant.parse(last.time()).toEpochMilli();
      out.seconds(name + "timestamp", "When the active member last changed.", time);
      out.seconds(name + "gap", "How long no member was active then.", last.gapMs());
      out.flag(name + "planned", "0 if the standby took over by itself.", last.planned());
    }
  }

  private static void alarms(List<Alarm> active, Families out) {
    for (Severity severity : Severity.values()) {
      long count = active.stream().filter(alarm -> alarm.severity() == severity).count();
      out.gauge("alarms", "Alarms that stand.", count, "severity", severity.word());
    }
    for (Alarm alarm : active) {
      String[] labels = {"key", alarm.key(), "severity", alarm.severity().word()};
      out.gauge("alarm_active", "1 for each alarm that stands.", 1, labels);
    }
  }

  private static void neighbour(String kind, String name, Traffic.Totals calls, Families out) {
    Tally none = new Tally();
    tally(
        kind + "_", calls.incoming().getOrDefault(name, none), out, kind, name, "direction", "in");
    tally(
        kind + "_", calls.outgoing().getOrDefault(name, none), out, kind, name, "direction", "out");
  }

  private static void tally(String prefix, Tally tally, Families out, String... labels) {
    String name = prefix + "calls_ended";
    String help = "Ended calls, by whether they were answered.";
    out.counter(name, help, tally.answered(), with(labels, "outcome", "answered"));
    out.counter(name, help, tally.unanswered(), with(labels, "outcome", "unanswered"));
    for (int cause = 0; cause < Tally.CAUSES; cause++) {
      if (tally.withCause(cause) > 0) {
        out.counter(
            prefix + "releases",
            "Ended calls, by Q.850 cause.",
            tally.withCause(cause),
            with(labels, "cause", Integer.toString(cause)));
      }
    }
  }

  private static MetricSnapshot setupDelay(Traffic.Totals calls) {
    return HistogramSnapshot.builder()
        .name(Families.PREFIX + "call_setup_delay_seconds")
        .help("From the arrival of a call to its ringing, or to its answer if it did not ring.")
        .dataPoint(calls.setupDelays())
        .build();
  }

  private static String[] with(String[] labels, String name, String value) {
    String[] more = Arrays.copyOf(labels, labels.length + 2);
    more[labels.length] = name;
    more[labels.length + 1] = value;
    return more;
  }
}
