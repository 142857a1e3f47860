package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import org.junit.jupiter.api.Test;

class IsupCodecTest {
  private static final IsupCodec CODEC = new IsupCodec(Dialect.ITU);

  @Test
  void initialAddressIsLaidOutAsInTableC16() {
    IsupMessage iam =
        IsupMessage.of(MessageType.IAM)
            .with(CALLING_NUMBER, PartyNumber.of(NatureOfAddress.INTERNATIONAL, "4940"))
            .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "3012").withSt())
            .with(TRANSMISSION_MEDIUM, Medium.AUDIO_3_1_KHZ)
            .with(CALLING_CATEGORY, Category.ORDINARY)
            .with(
                FORWARD_CALL,
                ForwardCall.EMPTY
                    .with(ForwardCall.ISUP_ALL_THE_WAY, true)
                    .with(ForwardCall.ISDN_ACCESS, true))
            .with(
                NATURE_OF_CONNECTION,
                NatureOfConnection.EMPTY.with(NatureOfConnection.ECHO_CONTROL_INCLUDED, true));
    CircuitMessage message = new CircuitMessage(new Cic(0x123), iam);
    Octets wire = Octets.parse("2301 01 10 2001 0a 03 02 07 05 8310 03210f 0a 04 0413 9404 00");

    assertThat(Octets.copyOf(CODEC.encode(message))).isEqualTo(wire);
    assertThat(CODEC.decode(wire.toByteArray()).orElseThrow()).isEqualTo(message);
  }
}
