import { Box, Text } from 'ink';
import type { ReactElement } from 'react';

/** A row of keys and what they do. Those that do not fit are left out, so the important ones come first. */
export function KeyHelp({ keys }: { keys: Record<string, string> }): ReactElement {
  return (
    <Box height={1} columnGap={2} flexWrap="wrap" overflow="hidden">
      {Object.entries(keys).map(([key, does]) => (
        <Text key={key}>
          <Text color="cyan">{key}</Text> <Text dimColor>{does}</Text>
        </Text>
      ))}
    </Box>
  );
}
