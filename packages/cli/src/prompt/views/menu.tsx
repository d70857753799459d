import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { widthOf } from '../../output/table.ts';
import type { Menu } from '../editor/editor.ts';

const GAP = 2;

/** The candidates of a completion: a list with notes when they are few, else a grid, one page at a time. */
export function MenuView({ menu, width, height }: { menu: Menu; width: number; height: number }): ReactElement {
  const { candidates, selected } = menu;
  const widest = candidates.reduce((most, { text }) => Math.max(most, widthOf(text)), 0);
  const cell = Math.min(widest + GAP, width - GAP);
  const noted = candidates.length <= height && candidates.some(({ note }) => note);
  const columns = noted ? 1 : Math.max(1, Math.floor((width - GAP) / cell));
  const pageSize = columns * height;
  const first = Math.floor((selected ?? 0) / pageSize) * pageSize;
  const page = candidates.slice(first, first + pageSize);
  const note = noted || selected === undefined ? undefined : candidates[selected].note;
  const range = page.length < candidates.length ? `${first + 1}–${first + page.length} of ${candidates.length}` : '';
  return (
    <Box flexDirection="column" paddingLeft={GAP}>
      <Box flexWrap="wrap">
        {page.map((candidate, index) => (
          <Box key={candidate.text} width={noted ? '100%' : cell}>
            <Box width={cell} flexShrink={0}>
              <Text color="cyan" inverse={first + index === selected} wrap="truncate">
                {candidate.text}
              </Text>
            </Box>
            {noted && (
              <Text dimColor wrap="truncate">
                {candidate.note}
              </Text>
            )}
          </Box>
        ))}
      </Box>
      {(range || note) && (
        <Text dimColor wrap="truncate">
          {[range, note].filter(Boolean).join(' · ')}
        </Text>
      )}
    </Box>
  );
}
