import { Box, Text, Transform } from 'ink';
import type { ReactElement } from 'react';
import { widthOf } from '../../output/table.ts';
import { graphemes } from '../editor/line.ts';

const STYLE = /(\x1b\[[\d;]*m)/;

/** The `width` cells of coloured text after the first `skip`. Its colour codes all stay, so that none is left open. */
function sliceCells(line: string, skip: number, width: number): string {
  const cut = widthOf(line) > skip + width;
  if (!cut && skip === 0) return line;
  let end = 0;
  const shows = (character: string): boolean => {
    end += widthOf(character);
    return end > skip && end <= skip + width - Number(cut);
  };
  const parts = line.split(STYLE).map((part) => (STYLE.test(part) ? part : graphemes(part).filter(shows).join('')));
  return parts.join('') + (cut ? '…' : '');
}

interface Props {
  lines: readonly string[];
  width: number;
  skip?: number;
}

/**
 * Rows that are laid out already. They are handed over after ink has measured, because it keeps every text that it
 * measures for good, and a live screen would grow by its own size each second.
 */
export function Lines({ lines, width, skip = 0 }: Props): ReactElement {
  return (
    <Box height={lines.length} flexShrink={0}>
      {lines.length > 0 && (
        <Transform transform={(_, row) => sliceCells(lines[row], skip, width)}>
          <Text>{lines.map(() => '.').join('\n')}</Text>
        </Transform>
      )}
    </Box>
  );
}
