package io.gridstate.web.estimate;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotReadableException;

/** Writes one type of reply in one format, and reads nothing. */
abstract class ReplyWriter<T> extends AbstractHttpMessageConverter<T> {
    private final Class<T> type;

    ReplyWriter(Class<T> type, MediaType format) {
        super(format);
        this.type = type;
    }

    abstract void write(T reply, OutputStream out) throws IOException;

    @Override
    protected final boolean supports(Class<?> other) {
        return other == type;
    }

    @Override
    protected final boolean canRead(@Nullable MediaType mediaType) {
        return false;
    }

    @Override
    protected final T readInternal(Class<? extends T> other, HttpInputMessage message) {
        throw new HttpMessageNotReadableException("Replies are only written", message);
    }

    @Override
    protected final void writeInternal(T reply, HttpOutputMessage message) throws IOException {
        write(reply, message.getBody());
    }
}
