package org.isupgw.call.trace;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.AddedHeader;

/** Keeps credentials and keys out of the messages that a trace shows or exports. */
public final class Redaction {
  /** Group 1 is what follows the scheme, with any folded lines, or an SRTP key. */
  private static final Pattern SECRET =
      Pattern.compile(
          "(?is)(?:\\n(?:Proxy-)?Authorization[ \\t]*+:[ \\t]*+(?:(?:Digest|Basic|Bearer) )?"
              + "|\\na=crypto:[0-9]{1,9} [^ \\n]{1,64} )(.*?)(?=\\r?\\n(?![ \\t])|\\z)");

  private static final Pattern REQUEST = Pattern.compile("\\S++ \\S++ SIP/");

  /** A header's name and value, or with no name the empty line after the last header. */
  private static final Pattern HEADER =
      Pattern.compile(
          "(?s)\\n(?:\\r?\\n|([^\\s:]{1,64})[ \\t]*+:[ \\t]*+(.*?)(?=\\r?\\n(?![ \\t])|\\z))");

  private Redaction() {}

  /** A copy of the same length in which credentials and keys are crossed out. */
  public static byte[] withoutSecrets(byte[] message) {
    byte[] clean = message.clone();
    String text = new String(message, ISO_8859_1);
    for (Matcher secret = SECRET.matcher(text); secret.find(); ) {
      Arrays.fill(clean, secret.start(1), secret.end(1), (byte) 'x');
    }
    if (REQUEST.matcher(text).lookingAt()) {
      for (Matcher header = HEADER.matcher(text); header.find() && header.group(1) != null; ) {
        if (AddedHeader.isSecret(header.group(1), header.group(2))) {
          Arrays.fill(clean, header.start(2), header.end(2), (byte) 'x');
        }
      }
    }
    return clean;
  }
}
