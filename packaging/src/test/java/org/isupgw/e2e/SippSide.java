package org.isupgw.e2e;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.lab.load.EndedCall;
import org.isupgw.lab.load.Kind;

/**
 * SIPp as the SIP side of a load, calling and called. It joins what SIPp logs of each call with
 * what the generator's exchange saw, for the {@link Witness}.
 */
final class SippSide {
  /** The ids of the callers begin here, beyond those of the generator. */
  private static final int IDS = 100_000_000;

  private static final int MOST_CALLS = 300_000;

  /**
   * One end of a call. A time is null if that has not happened.
   *
   * @param hungUp whether this end began the release
   * @param failure how it ended, if not by its own release
   */
  private record Leg(
      int id, Instant answered, Instant released, Instant ended, boolean hungUp, String failure) {
    Leg after(String event, Instant time) {
      if (event.equals("answered")) {
        return new Leg(id, time, null, null, false, null);
      }
      if (event.equals("hung up")) {
        return new Leg(id, answered, time, null, true, null);
      }
      if (!event.startsWith("ended")) {
        return this;
      }
      String how = event.substring("ended".length()).strip();
      return new Leg(
          id, answered, hungUp ? released : time, time, hungUp, how.isEmpty() ? null : how);
    }
  }

  private final Path folder;
  private final List<Program> programs = new ArrayList<>();
  private final Map<Path, Integer> octetsRead = new HashMap<>();
  private final Map<String, Leg> byCallId = new HashMap<>();
  private final Queue<Leg> exchange = new ConcurrentLinkedQueue<>();

  /** Starts the called party. */
  SippSide(Path folder) throws IOException {
    this.folder = folder;
    start("pair-callee.xml", Duration.ZERO, "");
  }

  /** Starts a caller, which SIGUSR1 stops. It hangs up each call after that time. */
  Program call(double rate, int calls, Duration hold) throws IOException {
    int first = IDS + programs.size() * MOST_CALLS;
    int count = Math.min(calls, MOST_CALLS);
    Stream<String> ids = IntStream.range(first, first + count).mapToObj(id -> id + ";");
    Files.write(
        folder.resolve(first + ".csv"), Stream.concat(Stream.of("SEQUENTIAL"), ids).toList());
    String options = " -inf %d.csv -r %s -m %d -l 10000 %s:5060";
    return start("pair-caller.xml", hold, options.formatted(first, rate, count, Lan.SERVICE));
  }

  /** Takes the end of a call at the exchange. */
  void saw(EndedCall call) {
    Instant ended = Instant.now();
    Instant released = ended.minus(call.clearing());
    Instant answered = call.answered() ? released.minus(call.held()) : null;
    String failure = call.failure() == null ? null : call.failure().replace("dropped: ", "");
    boolean hungUp = call.failure() == null || !call.failure().startsWith("dropped");
    exchange.add(new Leg(call.id(), answered, released, ended, hungUp, failure));
  }

  /** The calls that SIPp has begun or taken, and that have not ended there. */
  List<?> open() throws IOException {
    return legs().stream().filter(leg -> leg.ended() == null).toList();
  }

  /** How many calls of its own SIPp has had answered since then. */
  long answeredSince(Instant time) throws IOException {
    return legs().stream()
        .filter(leg -> leg.id() >= IDS && leg.answered() != null && leg.answered().isAfter(time))
        .count();
  }

  /** How many calls of its own have been answered or refused since then. */
  long settledSince(Instant time) throws IOException {
    return answeredSince(time)
        + legs().stream()
            .filter(leg -> leg.id() >= IDS && leg.answered() == null && leg.ended() != null)
            .filter(leg -> leg.ended().isAfter(time))
            .count();
  }

  /** For when all calls have ended. */
  void testify(Witness witness) throws IOException {
    Map<Integer, List<Leg>> sip = new TreeMap<>(legs().stream().collect(groupingBy(Leg::id)));
    Map<Integer, List<Leg>> isup = new TreeMap<>(exchange.stream().collect(groupingBy(Leg::id)));
    sip.forEach((id, legs) -> testify(witness, id >= IDS, legs, isup.get(id)));
    isup.forEach((id, legs) -> testify(witness, id < IDS, legs, sip.get(id)));
  }

  private static void testify(Witness witness, boolean calling, List<Leg> own, List<Leg> others) {
    if (!calling) {
      return;
    }
    Leg caller = own.get(0);
    boolean fromSip = caller.id() >= IDS;
    if (caller.answered() == null || others == null) {
      boolean answered = caller.answered() != null;
      String failure = answered ? "answered without a called party" : caller.failure();
      Duration none = Duration.ZERO;
      witness.saw(
          new EndedCall(caller.id(), fromSip, Kind.ORDINARY, answered, failure, none, none),
          caller.ended());
      return;
    }
    // An attempt may have been repeated, and the last is the one that was put through.
    Leg callee = others.stream().max(comparing(Leg::answered)).orElseThrow();
    boolean callerFirst = caller.released().isBefore(callee.released());
    Leg first = callerFirst ? caller : callee;
    Leg second = callerFirst ? callee : caller;
    Instant ended = caller.ended().isAfter(callee.ended()) ? caller.ended() : callee.ended();
    Duration held = Duration.between(caller.answered(), first.released());
    Duration clearing = Duration.between(first.released(), ended);
    witness.saw(
        new EndedCall(
            caller.id(), fromSip, Kind.ORDINARY, true, failure(first, second), held, clearing),
        ended);
  }

  /** Null if one end hung up and the other was released in the ordinary way. */
  private static String failure(Leg first, Leg second) {
    if (!first.hungUp()) {
      return "dropped: " + first.failure();
    }
    boolean orderly = second.failure() == null || second.failure().matches("BYE|cause 16");
    return first.failure() != null || orderly ? first.failure() : second.failure();
  }

  /** Reads on in SIPp's logs. */
  private Collection<Leg> legs() throws IOException {
    for (int i = 0; i < programs.size(); i++) {
      Path log = folder.resolve("sipp-" + i + ".log");
      if (Files.exists(log)) {
        try (InputStream in = Files.newInputStream(log)) {
          in.skipNBytes(octetsRead.getOrDefault(log, 0));
          String text = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
          String whole = text.substring(0, text.lastIndexOf('\n') + 1);
          octetsRead.merge(log, whole.length(), Integer::sum);
          whole.lines().forEach(this::note);
        }
      }
    }
    return byCallId.values();
  }

  private void note(String line) {
    String[] fields = line.split("[|\t]", -1);
    int id = EndedCall.idOf("0" + fields[1]);
    long nanos = new BigDecimal(fields[fields.length - 1]).movePointRight(9).longValue();
    Leg known = byCallId.getOrDefault(fields[0], new Leg(id, null, null, null, false, null));
    byCallId.put(fields[0], known.after(fields[2], Instant.EPOCH.plusNanos(nanos)));
  }

  private Program start(String scenario, Duration hold, String options) throws IOException {
    int number = programs.size();
    String name = "sipp-" + number;
    try (InputStream in = SippSide.class.getResourceAsStream("sipp/" + scenario)) {
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      Files.writeString(
          folder.resolve(name + ".xml"), text.replace("HOLD_MS", "" + hold.toMillis()));
    }
    String command =
        "sipp -sf %1$s.xml -trace_logs -log_file %1$s.log -trace_err -error_file %1$s.errors"
                .formatted(name)
            + " -nostdin -aa -default_behaviors none -buff_size 4000000 -timer_resol 10"
            + " -max_invite_retrans 7 -max_non_invite_retrans 10"
            + " -i %1$s -mi %1$s -ci 127.0.0.1 -p %2$d -mp %3$d -cp %4$d"
                .formatted(Lan.CORE, 5060 + number, 6000 + 10 * number, 8888 + number)
            + options;
    Program program = Program.start(folder, List.of(command.split(" ")));
    programs.add(program);
    return program;
  }
}
