package org.isupgw.config;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.InConfig.Tone;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.isup.CauseValue;

/** Reads {@code in}. */
final class InSection {
  /** ETR 164 maps only cause 17 (table 7), and leaves route select failure to each network. */
  private static final Map<Integer, List<Integer>> DETECTION_POINTS =
      Map.of(
          4, List.of(1, 2, 3, 5, 20, 22, 25, 27, 28, 34, 38, 41, 42, 44, 47, 102, 127),
          5, List.of(17),
          6, List.of(18, 19));

  private static final Map<Integer, Tone> TONES =
      Map.of(1, Tone.RINGING, 2, Tone.BUSY, 3, Tone.CONGESTION, 4, Tone.SPECIAL_INFORMATION);

  /** INAP's Integer4. */
  static final Parser<Integer> IDENTIFIER = Parsers.integer(0, Integer.MAX_VALUE);

  private final ScpsSection scps;
  private final InTablesSection tables;
  private final Map<String, Place> announced = new LinkedHashMap<>();
  private final InConfig config;

  /** What the section refers to. */
  record Context(
      NetworksSection networks,
      NumberKeys numbers,
      Names trunkGroups,
      Names peers,
      Parser<String> mediaGateways) {

    /** The name of a trunk group or peer. */
    String source(String name) throws BadValue {
      return RoutesSection.end(name, trunkGroups, peers);
    }
  }

  InSection(Section in, Context context) {
    scps = new ScpsSection(in.optional("scps"), context);
    tables = new InTablesSection(in.optional("tables").section(), context.numbers());
    // An SCP may be there only to initiate calls.
    Value list =
        in.optional("scps").items().isEmpty()
            ? in.required("triggers", "[{prefix: \"+49800\", serviceKey: 10, scp: scp1}]")
            : in.optional("triggers");
    config =
        new InConfig(
            in.optional("ssn").or(ScpsSection.INAP_SSN, ScpsSection.SSN),
            ScpsSection.globalTitle(in.optional("globalTitle")),
            scps.all(),
            new InConfig.Triggers(new TriggersSection(context, scps, tables).read(list)),
            tables.all(),
            detectionPoints(in.optional("detectionPoints").section()),
            announcements(in.optional("announcements").section()),
            tones(in.optional("tones").section()),
            in.optional("resources").as(context.mediaGateways()));
  }

  /** The point codes that the links must reach, each with where it is given. */
  Optional<Map<Destination, Place>> pointCodes() {
    return scps.pointCodes();
  }

  /** For a file without errors: adds the warnings that need all of it. */
  InConfig finish(List<TrunkGroupConfig> trunkGroups, List<MediaGatewayConfig> gateways) {
    scps.warnOfUnused(config.triggers().all());
    tables.warn(config.triggers().all(), trunkGroups);
    for (MediaGatewayConfig gateway : gateways) {
      if (gateway instanceof MediaGatewayConfig.Builtin builtin) {
        warnOfMissingFiles(builtin);
      }
    }
    return config;
  }

  private void warnOfMissingFiles(MediaGatewayConfig.Builtin gateway) {
    announced.forEach(
        (name, place) -> {
          if (!gateway.announcements().containsKey(name)) {
            place.warn(
                "media gateway " + gateway.name() + " has no announcement " + name,
                "put " + name + ".wav into the folder of its announcements");
          }
        });
  }

  /** A row that is given replaces the default one, and takes its causes out of the others. */
  private static Map<CauseValue, Integer> detectionPoints(Section rows) {
    Map<CauseValue, Integer> points = new HashMap<>();
    Map<CauseValue, Integer> given = new HashMap<>();
    for (int point : List.of(4, 5, 6)) {
      Value row = rows.optional(Integer.toString(point));
      if (!row.isPresent()) {
        DETECTION_POINTS
            .getOrDefault(point, List.of())
            .forEach(cause -> points.put(new CauseValue(cause), point));
      }
      for (int cause : Parsers.numbers(row, 1, CauseKeys.LAST_CAUSE)) {
        Integer first = given.putIfAbsent(new CauseValue(cause), point);
        if (first != null) {
          row.error("cause " + cause + " is also in row " + first, "keep one of them");
        }
      }
    }
    points.putAll(given);
    return points;
  }

  private Map<Integer, String> announcements(Section rows) {
    Map<Integer, String> names = byIdentifier(rows, Parsers::name, "{1: welcome}");
    for (String key : rows.keys()) {
      Value row = rows.optional(key);
      row.as(Parsers::name).ifPresent(name -> announced.putIfAbsent(name, row.place()));
    }
    return names;
  }

  private static Map<Integer, Tone> tones(Section rows) {
    Map<Integer, Tone> tones = new HashMap<>(TONES);
    tones.putAll(byIdentifier(rows, Parsers.choice(Tone.class), "{1: busy}"));
    return tones;
  }

  private static <T> Map<Integer, T> byIdentifier(Section rows, Parser<T> parser, String example) {
    Map<Integer, T> values = new HashMap<>();
    for (String key : rows.keys()) {
      Value row = rows.optional(key);
      if (!row.isPresent()) {
        row.error(
            "nothing follows it", "write rows as in " + example + ", with a space after the colon");
      }
      row.as(
          text -> {
            if (values.putIfAbsent(IDENTIFIER.parse(key), parser.parse(text)) != null) {
              throw new BadValue("this row is given twice", "keep one of them");
            }
            return text;
          });
    }
    return values;
  }
}
