/** Users' files as people save them: decoding, YAML, JSON and XML, with lines for messages. */
@NullMarked
package dev.cover.internal.text;

import org.jspecify.annotations.NullMarked;
