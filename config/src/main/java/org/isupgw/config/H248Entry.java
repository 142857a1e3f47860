package org.isupgw.config;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a media gateway with {@code protocol: h248}. */
final class H248Entry implements GatewayEntry {
  private static final int PORT = 2944;

  /** A pathNAME without wildcards (RFC 3525 B.2). Gateways also have names with "-" and ".". */
  private static final String PATH = "[A-Za-z][A-Za-z0-9_/.@-]{0,63}";

  private static final Pattern TERMINATION = Pattern.compile("(?i)(?!root$)" + PATH);
  private static final Parser<String> MESSAGE_ID =
      Parsers.matching(
          "(\\[[0-9A-Fa-f.:]{2,45}]|<[A-Za-z0-9][A-Za-z0-9.-]{0,63}>)(:[0-9]{1,5})?|[A-Za-z][A-Za-z0-9_/]{0,63}",
          "an H.248 message identifier",
          "write \"[192.0.2.1]:2944\", \"<mgc.example.net>\" or a name such as mgc1");

  private final String transport;
  private final String messageId;
  private final boolean resources;
  private final MgcpEntry common;

  H248Entry(Section entry, Listeners listeners) {
    transport = entry.optional("transport").or("udp", Parsers.word(List.of("udp", "tcp", "sctp")));
    messageId = entry.optional("messageId").or("", MESSAGE_ID);
    resources = entry.optional("resources").or(false, Parsers::flag);
    common = new MgcpEntry(entry, listeners, transport, PORT, PORT);
  }

  @Override
  public Optional<Endpoints> endpoints(Section circuits) {
    return circuits.required("endpoint", "\"tdm/{span}/{timeslot}\"").as(H248Entry::terminations);
  }

  private static Endpoints terminations(String text) throws BadValue {
    Endpoints endpoints = Endpoints.any(text);
    if (!TERMINATION.matcher(endpoints.sample()).matches()) {
      throw BadValue.isNot(
          text,
          "the name of single H.248 terminations",
          "begin with a letter and use no spaces or wildcards, as in \"tdm/{span}/{timeslot}\"");
    }
    return endpoints;
  }

  @Override
  public void attach(List<Channels.Channel> channels, Endpoints endpoints, Section circuits) {
    common.attach(channels, endpoints, circuits);
  }

  @Override
  public Optional<MediaGatewayConfig> finish(String name) {
    return common
        .finish(name)
        .map(
            keys ->
                new MediaGatewayConfig.H248(
                    (MediaGatewayConfig.Mgcp) keys, transport, messageId, resources));
  }
}
