package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.MESSAGE_COMPATIBILITY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.RawParameter;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ISUP, SIP-I, ISUP: the messages of {@code end-to-end.txt} arrive as they were sent. */
class EndToEndTest {
  /** All that an exchange on the way may change (Q.764 2.1.1, 2.6, 2.9.5). */
  private static final List<Parameter<?>> LINK_BY_LINK =
      List.of(
          NATURE_OF_CONNECTION,
          HOP_COUNTER,
          PROPAGATION_DELAY,
          // Each gateway adds its own instructions; those for the unknown parameter must stay.
          MESSAGE_COMPATIBILITY,
          PARAMETER_COMPATIBILITY);

  private static final int UNKNOWN_CODE = 0xe3;

  private record Step(boolean forward, IsupMessage message) {}

  abstract static class InProfile extends BridgeFlowTest {
    private final String name;

    InProfile(String name) {
      super(name, "sip-i");
      this.name = name;
    }

    @ParameterizedTest
    @ValueSource(
        strings = {
          "answered",
          "connected at once, to a number without ST",
          "refused",
          "given up while it rings"
        })
    void everyEndToEndParameterArrivesUnchanged(String call) throws IOException {
      List<Step> steps = steps(call, name);
      assertThat(steps).hasSizeGreaterThan(1);
      for (Step step : steps) {
        IsupMessage sent = step.message();
        IsupMessage arrived = step.forward() ? forward(sent) : backward(sent);
        if (name.equals("de-t-isup") && !sent.has(SIGNALLING_POINT_CODE)) {
          // Every REL of T-ISUP names an exchange, so the gateway fills in its own.
          arrived = arrived.without(SIGNALLING_POINT_CODE);
        }
        assertThat(endToEnd(arrived))
            .as("%s of %s", sent.type(), name)
            .containsExactlyInAnyOrderElementsOf(endToEnd(sent));
        assertThat(unknownInstruction(arrived)).isEqualTo(unknownInstruction(sent));
        if (sent.has(HOP_COUNTER)) {
          int hops = sent.get(HOP_COUNTER).orElseThrow();
          assertThat(arrived.get(HOP_COUNTER).orElseThrow()).isBetween(hops - 4, hops - 1);
        }
      }
    }
  }

  @Nested
  class Itu extends InProfile {
    Itu() {
      super("itu");
    }
  }

  @Nested
  class EtsiV2 extends InProfile {
    EtsiV2() {
      super("etsi-v2");
    }
  }

  @Nested
  class Q767 extends InProfile {
    Q767() {
      super("q767");
    }
  }

  @Nested
  class DeTIsup extends InProfile {
    DeTIsup() {
      super("de-t-isup");
    }
  }

  @Nested
  class HuN3 extends InProfile {
    HuN3() {
      super("hu-n3");
    }
  }

  private static List<RawParameter> endToEnd(IsupMessage message) {
    return message.parameters().stream()
        .filter(raw -> LINK_BY_LINK.stream().noneMatch(key -> key.code() == raw.code()))
        .toList();
  }

  /** Read from the octets: pairs of a code and an instruction that ends where bit 8 is set. */
  private static List<Integer> unknownInstruction(IsupMessage message) {
    List<Integer> found = new ArrayList<>();
    for (RawParameter raw : message.parameters()) {
      Octets octets = raw.code() == PARAMETER_COMPATIBILITY.code() ? raw.octets() : Octets.EMPTY;
      for (int at = 0; at < octets.length(); at++) {
        int code = octets.get(at);
        do {
          at++;
          if (code == UNKNOWN_CODE) {
            found.add(octets.get(at));
          }
        } while (octets.get(at) < 0x80);
      }
    }
    return found;
  }

  private static List<Step> steps(String call, String profile) throws IOException {
    List<Step> steps = new ArrayList<>();
    boolean wanted = false;
    for (String line : linesOf(call)) {
      String[] parts = line.split(" \\| ", 2);
      List<String> profiles = List.of((parts.length == 2 ? parts[1] : "all").split(" "));
      boolean applies =
          (profiles.contains("all") || profiles.contains(profile))
              && !profiles.contains("-" + profile);
      String[] words = parts[0].strip().split(" ", 2);
      if (!line.startsWith(" ")) {
        wanted = applies;
        if (wanted) {
          steps.add(new Step(words[0].equals(">"), IsupMessage.of(MessageType.valueOf(words[1]))));
        }
      } else if (wanted && applies) {
        Step last = steps.remove(steps.size() - 1);
        steps.add(new Step(last.forward(), last.message().adding(parameter(words[0], words[1]))));
      }
    }
    return steps;
  }

  private static RawParameter parameter(String name, String hex) {
    int code = Parameters.named(name).map(Parameter::code).orElseGet(() -> Integer.decode(name));
    return new RawParameter(code, Octets.parse(hex.replace(" ", "")));
  }

  private static List<String> linesOf(String call) throws IOException {
    try (InputStream in = EndToEndTest.class.getResourceAsStream("end-to-end.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .dropWhile(line -> !line.equals("call " + call))
          .skip(1)
          .takeWhile(line -> !line.isEmpty())
          .filter(line -> !line.strip().startsWith("#"))
          .toList();
    }
  }
}
