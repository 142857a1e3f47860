package org.isupgw.gateway.flow;

import static org.isupgw.isup.Parameters.CALLED_NUMBER;

import java.nio.file.Path;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.PartyNumber;

/** Flows with an IMS core as the phone. The backup is an IMS too, but is not trusted. */
abstract class ImsFlowTest extends SdpFlowTest {
  static final String IMS = "profile: ims";
  static final IsupMessage TO_BACKUP =
      SPEECH.with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.INTERNATIONAL, "36123456F"));

  @Override
  String config() {
    return CONFIG
        .replace("sip:\n", "sip:\n  operatorId: tdm.example\n")
        .replace("trusted: true", "trusted: true, " + IMS)
        .replace("\"tcp:127.0.0.3:5080\"", "\"tcp:127.0.0.3:5080\", trusted: false, " + IMS);
  }

  /** Reloads the configuration with one change. */
  void configure(String from, String to) {
    try {
      reconfigure(ConfigLoader.load(config().replace(from, to), Path.of(".")));
    } catch (ConfigException e) {
      throw new AssertionError(e);
    }
  }
}
