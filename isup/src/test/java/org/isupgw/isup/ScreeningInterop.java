package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.isupgw.isup.profile.Profiles;
import org.isupgw.isup.screen.Incoming;
import org.isupgw.isup.screen.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Screens what real exchanges sent. */
class ScreeningInterop {
  private static final IsupCodec CODEC = new IsupCodec(Dialect.ITU);

  @TempDir Path folder;

  private static Path capture(String file) {
    String captures = System.getProperty("captures", "");
    assertThat(captures).as("-Dcaptures=DIR").isNotEmpty();
    return Path.of(captures, file);
  }

  private static Incoming screen(String profile) {
    return new Incoming(Profiles.named(profile).orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(strings = {"itu", "etsi-v2"})
  void callsToNumbersOfUnknownNatureAreTakenAsTheyAre(String profile) throws Exception {
    List<Octets> captured = new Tshark(folder).messagesIn(capture("m3ua_isup.cap"));

    assertThat(captured).hasSize(470);
    for (Octets octets : captured) {
      IsupMessage message = CODEC.decode(octets.toByteArray()).orElseThrow().message();
      assertThat(screen(profile).screen(message))
          .isEqualTo(new Verdict(Verdict.Action.ACCEPT, message, Optional.empty(), ""));
    }
  }

  /** The exchange in the capture complained although the IAM says "discard, do not notify". */
  @Test
  void withoutItsInstructionF4GetsTheCfnThatTheExchangeSent() throws Exception {
    byte[] file = Files.readAllBytes(capture("isup.cap"));
    IsupMessage iam = first(file, IAM);
    Cause complaint = first(file, CFN).get(CAUSE).orElseThrow();

    Verdict instructed = screen("etsi-v2").screen(iam);
    assertThat(instructed.isAccepted()).isTrue();
    assertThat(instructed.message().parameters()).noneMatch(raw -> raw.code() == 0xF4);
    assertThat(instructed.cause()).isEmpty();
    assertThat(screen("etsi-v2").screen(iam.without(PARAMETER_COMPATIBILITY)).cause())
        .contains(complaint.withLocation(Location.TRANSIT));
  }

  /** tshark does not read this capture's framing, so the message is found by its CIC and type. */
  private static IsupMessage first(byte[] file, MessageType type) {
    int at =
        IntStream.range(0, file.length - 2)
            .filter(i -> file[i] == (byte) 213 && file[i + 1] == 0 && file[i + 2] == type.code())
            .findFirst()
            .orElseThrow();
    return CODEC.decode(Arrays.copyOfRange(file, at, file.length)).orElseThrow().message();
  }
}
