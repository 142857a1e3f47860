package org.isupgw.inap.ops;

import org.jspecify.annotations.Nullable;

/**
 * Prompt the caller and collect digits. Its result is a {@link DigitsResponse}.
 *
 * @param digits null if IA5 text is asked for instead
 * @param disconnectForbidden the resource stays connected afterwards
 */
public record PromptAndCollectUserInformation(
    @Nullable CollectedDigits digits,
    boolean disconnectForbidden,
    @Nullable InformationToSend information)
    implements Operation {
  public static PromptAndCollectUserInformation of(
      CollectedDigits digits, @Nullable InformationToSend prompt) {
    return new PromptAndCollectUserInformation(digits, true, prompt);
  }
}
