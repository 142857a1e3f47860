package org.isupgw.isup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The user service information (Q.767 C.3.36). The Q.931 bearer capability and low layer
 * compatibility have the same content. It keeps its octets, so rate adaption and other details
 * survive.
 */
public record BearerCapability(Octets octets) {
  private static final int MULTIRATE = 0x18;

  private static final Figure<BearerCapability> FIGURE = new Figure<>("80");
  private static final Field<BearerCapability, CodingStandard> STANDARD =
      FIGURE.choice("codingStandard", "GF", CodingStandard.class);
  private static final Field<BearerCapability, Capability> CAPABILITY =
      FIGURE.coded("capability", Span.letters("EDCBA"), Capability::new, Capability::value);

  private static final Meanings RATES =
      Meanings.table(
          "0 packet mode",
          "0x10 64 kbit/s",
          "0x11 2 x 64 kbit/s",
          "0x13 384 kbit/s",
          "0x15 1536 kbit/s",
          "0x17 1920 kbit/s",
          "0x18 multirate");
  private static final Meanings LAYER_2 = Meanings.table("2 Q.921", "6 X.25 link level");
  private static final Meanings LAYER_3 = Meanings.table("2 Q.931", "6 X.25 packet level");

  /** Octet 2 and those that extend it. */
  private static final Figure<Void> TRANSFER = new Figure<>("808080", 1);

  private static final Field<Void, Integer> MODE =
      TRANSFER.number("transferMode", Span.letters("GF"), Meanings.table("0 circuit", "2 packet"));
  private static final Field<Void, Integer> RATE =
      TRANSFER.number("transferRate", Span.letters("EDCBA"), RATES);

  static {
    TRANSFER.number("structure", Span.bits(2, 7, 5));
    TRANSFER.number("configuration", Span.bits(2, 4, 3));
    TRANSFER.number("establishment", Span.bits(2, 2, 1));
    TRANSFER.number("symmetry", Span.bits(3, 7, 6));
    TRANSFER.number("backwardRate", Span.bits(3, 5, 1), RATES);
  }

  static final Format<BearerCapability> FORMAT =
      new Format<>(
          FIGURE,
          octets -> groups(octets).size() < 2 ? null : new BearerCapability(octets),
          BearerCapability::octets,
          BearerCapability::rest);

  /** The information transfer capability. */
  public record Capability(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final Capability SPEECH = named(0x00, "speech");
    public static final Capability UNRESTRICTED_DIGITAL = named(0x08, "unrestricted digital");
    public static final Capability RESTRICTED_DIGITAL = named(0x09, "restricted digital");
    public static final Capability AUDIO_3_1_KHZ = named(0x10, "3.1 kHz audio");
    public static final Capability DIGITAL_WITH_TONES =
        named(0x11, "unrestricted digital with tones (7 kHz audio)");
    public static final Capability VIDEO = named(0x18, "video");

    public Capability {
      Check.range("a transfer capability", value, 0x1F);
    }

    private static Capability named(int value, String meaning) {
      return new Capability(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  /** The user information layer 1 protocol. */
  public record Layer1(int value) {
    private static final Meanings MEANINGS = new Meanings();

    public static final Layer1 V110 = named(1, "V.110 rate adaption");
    public static final Layer1 G711_MU_LAW = named(2, "G.711 mu-law");
    public static final Layer1 G711_A_LAW = named(3, "G.711 A-law");
    public static final Layer1 G721 = named(4, "G.721 ADPCM");
    public static final Layer1 G722 = named(5, "7 kHz audio");
    public static final Layer1 VIDEO_384K = named(6, "384 kbit/s video");
    public static final Layer1 OTHER_RATE_ADAPTION = named(7, "other rate adaption");
    public static final Layer1 V120 = named(8, "V.120 rate adaption");
    public static final Layer1 X31 = named(9, "X.31 flag stuffing");

    public Layer1 {
      Check.range("a layer 1 protocol", value, 0x1F);
    }

    private static Layer1 named(int value, String meaning) {
      return new Layer1(MEANINGS.name(value, meaning));
    }

    @Override
    public String toString() {
      return MEANINGS.apply(value);
    }
  }

  public BearerCapability {
    if (groups(octets).size() < 2) {
      throw new IllegalArgumentException("a bearer capability needs a capability and a rate");
    }
  }

  /** A 64 kbit/s circuit that names no protocol. */
  public static BearerCapability of(Capability capability) {
    return new BearerCapability(Octets.of(0x80 | capability.value(), 0x90));
  }

  /** A 64 kbit/s circuit with a layer 1 protocol. */
  public static BearerCapability of(Capability capability, Layer1 protocol) {
    return new BearerCapability(of(capability).octets.concat(Octets.of(0xA0 | protocol.value())));
  }

  public CodingStandard codingStandard() {
    return STANDARD.read(octets);
  }

  public Capability capability() {
    return CAPABILITY.read(octets);
  }

  /** Whether this is one 64 kbit/s channel in circuit mode. */
  public boolean is64kCircuit() {
    Octets transfer = groups(octets).get(1);
    return MODE.read(transfer) == 0 && RATE.read(transfer) == 0x10;
  }

  public Optional<Layer1> layer1() {
    return layers().stream()
        .filter(group -> layer(group) == 1)
        .findFirst()
        .map(group -> new Layer1(protocol(group)));
  }

  /** Splits the octets where bit 8 is set. Octets after the last such one are a group too. */
  private static List<Octets> groups(Octets octets) {
    List<Octets> groups = new ArrayList<>();
    for (int at = 0; at < octets.length(); ) {
      int end = octets.endOfGroup(at);
      end = end < 0 ? octets.length() : end;
      groups.add(octets.slice(at, end));
      at = end;
    }
    return groups;
  }

  /** The multiplier that follows the rate "multirate" could be taken for a layer's octet. */
  private static boolean hasMultiplier(List<Octets> groups) {
    return groups.size() > 2 && RATE.read(groups.get(1)) == MULTIRATE;
  }

  private List<Octets> layers() {
    List<Octets> groups = groups(octets);
    return groups.subList(hasMultiplier(groups) ? 3 : 2, groups.size());
  }

  private static int layer(Octets group) {
    return (group.get(0) >> 5) & 3;
  }

  private static int protocol(Octets group) {
    return group.get(0) & 0x1F;
  }

  private List<FieldValue> rest() {
    List<Octets> groups = groups(octets);
    List<FieldValue> fields = new ArrayList<>();
    if (groups.get(0).length() > 1) {
      fields.add(FieldValue.flag("outBandNegotiation", (octets.get(1) & 0x40) != 0));
    }
    fields.addAll(TRANSFER.describe(groups.get(1)));
    if (hasMultiplier(groups)) {
      fields.add(FieldValue.of("rateMultiplier", groups.get(2).get(0) & 0x7F, ""));
    }
    layers().forEach(group -> describeLayer(group, fields));
    return fields;
  }

  private static void describeLayer(Octets group, List<FieldValue> fields) {
    int protocol = protocol(group);
    int layer = layer(group);
    if (layer == 0) {
      fields.add(FieldValue.text("moreOctets", group));
    } else if (layer == 1) {
      fields.add(FieldValue.of("layer1", protocol, new Layer1(protocol).toString()));
      fields.addAll(RateAdaption.fields(new Layer1(protocol), group.from(1)));
    } else {
      fields.add(
          FieldValue.of(
              "layer" + layer, protocol, (layer == 2 ? LAYER_2 : LAYER_3).apply(protocol)));
      fields.addAll(FieldValue.unlessEmpty("layer" + layer + "Details", group.from(1)));
    }
  }
}
