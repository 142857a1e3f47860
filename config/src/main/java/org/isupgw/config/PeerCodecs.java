package org.isupgw.config;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads and checks the codecs of a SIP peer. */
final class PeerCodecs {
  private static final String KEY = "codecs";
  private static final List<String> NAMES =
      List.of("PCMA", "PCMU", "G722", "G723", "G729", "GSM", "CLEARMODE");
  private static final List<String> BUILTIN = List.of("PCMA", "PCMU", "CLEARMODE");

  /** What a peer gets whatever its list says, and which operators write into it all the same. */
  private static final Set<String> NO_CODECS =
      Set.of("TELEPHONEEVENT", "TELEPHONEEVENTS", "RFC2833", "RFC4733", "T38");

  /** By their letters and digits. */
  private static final Map<String, String> SPELLINGS =
      Map.of(
          "G711A", "PCMA",
          "ALAW", "PCMA",
          "G711ALAW", "PCMA",
          "G711U", "PCMU",
          "ULAW", "PCMU",
          "MULAW", "PCMU",
          "G711ULAW", "PCMU",
          "G711MULAW", "PCMU",
          "G729A", "G729",
          "G7231", "G723");

  private PeerCodecs() {}

  static List<String> read(Section peer) {
    Value value = peer.optional(KEY);
    List<String> given = value.list(PeerCodecs::name);
    List<String> codecs = given.stream().filter(NAMES::contains).distinct().toList();
    if (value.isPresent() && codecs.isEmpty() && given.size() == value.items().size()) {
      value.error("there is no codec in this list", "add one, such as PCMA, or remove the key");
    }
    return codecs;
  }

  /** For a file without errors. */
  static void warnOfMissing(Names peers, List<MediaGatewayConfig> gateways) {
    Set<String> present =
        gateways.stream()
            .flatMap(gateway -> codecsOf(gateway).stream())
            .collect(Collectors.toSet());
    for (Section peer : peers.entries().keySet()) {
      List<String> wanted = read(peer);
      List<String> missing = wanted.stream().filter(name -> !present.contains(name)).toList();
      if (!missing.isEmpty()) {
        peer.optional(KEY)
            .place()
            .warn(
                "no media gateway has "
                    + String.join(" or ", missing)
                    + (missing.equals(wanted) ? ", so every voice call of this peer fails" : ""),
                "list codecs that a media gateway has, or add to the codecs of one");
      }
    }
  }

  private static List<String> codecsOf(MediaGatewayConfig gateway) {
    if (gateway instanceof MediaGatewayConfig.H248 h248) {
      return h248.common().codecs();
    }
    return gateway instanceof MediaGatewayConfig.Mgcp mgcp ? mgcp.codecs() : BUILTIN;
  }

  private static String name(String text) throws BadValue {
    String plain = text.toUpperCase(Locale.ROOT).replaceAll("/8000(/1)?$|[-. _]", "");
    String name = SPELLINGS.getOrDefault(plain, plain);
    if (name.equals("G711")) {
      throw new BadValue("G.711 has two laws", "write PCMA for A-law, PCMU for mu-law, or both");
    } else if (!NAMES.contains(name) && !NO_CODECS.contains(name)) {
      throw BadValue.isNot(text, "a codec that isupgw knows", Spelling.suggest(text, NAMES));
    }
    return name;
  }
}
